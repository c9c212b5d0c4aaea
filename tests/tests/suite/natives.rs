//! Holds each native function against the compiled translation of each release.

use express_runtime::generated::{INDETERMINATE, Value, aggregate, evaluate, val};
use express_runtime::{AnyModel, Reader};

use crate::support::file;

type Unary = for<'m> fn(&Value<'m>) -> Value<'m>;

/// A value's bounds, members and type, in words.
fn shape(value: &Value<'_>) -> String {
    match (value, value.lo_index(), value.hi_index()) {
        (Value::Integer(number, ty), ..) => format!("{number} {ty:?}"),
        (Value::Indeterminate, ..) => "?".to_owned(),
        (_, Value::Integer(low, _), Value::Integer(high, _)) => {
            let members: Vec<String> = (low..=high).map(|index| shape(&value.at(index))).collect();
            format!("[{low}: {}]", members.join(", "))
        }
        _ => panic!("these functions give only integers and arrays"),
    }
}

fn list(length: i64) -> Value<'static> {
    (0..length).fold(aggregate([]).into_list(), |list, member| list + member * 10)
}

#[test]
fn list_to_array() {
    macro_rules! hold {
        ($($release:ident),*) => {$({
            use $release::algorithms::{ifc_list_to_array as native, ifc_list_to_array_translated as translated};
            let model = $release::Model::new();
            for (length, low, high) in (-1..4).flat_map(|n| (-2..3).flat_map(move |low| (-2..5).map(move |high| (n, low, high)))) {
                let both = evaluate(&model, || {
                    let bound = |bound| if bound == -2 { INDETERMINATE } else { val(bound) };
                    let list = if length < 0 { INDETERMINATE } else { list(length) };
                    [native, translated].map(|function| shape(&function(&list, &bound(low), &bound(high))))
                });
                let [native, translated] = both.unwrap();
                assert_eq!(native, translated, "{length} members from {low} to {high}");
            }
        })*};
    }
    hold!(ifc2x3, ifc4, ifc4x3);
}

#[test]
fn make_array_of_array() {
    macro_rules! hold {
        ($($release:ident),*) => {$({
            use $release::algorithms::{ifc_make_array_of_array as native, ifc_make_array_of_array_translated as translated};
            let model = $release::Model::new();
            let mut arrays = 0;
            for rows in [&[][..], &[2], &[2, 2], &[2, 1], &[1, 2], &[2, -1], &[-1, 2], &[0, 0]] {
                for (high, row_high) in (-2..3).flat_map(|high| (-2..3).map(move |row_high| (high, row_high))) {
                    let both = evaluate(&model, || {
                        let bound = |bound| if bound == -2 { INDETERMINATE } else { val(bound) };
                        let row = |&length: &i64| aggregate([if length < 0 { INDETERMINATE } else { list(length) }]);
                        let net = rows.iter().fold(aggregate([]).into_list(), |net, length| net + row(length));
                        [native, translated].map(|function| shape(&function(&net, &val(0), &bound(high), &val(0), &bound(row_high))))
                    });
                    let [native, translated] = both.unwrap();
                    assert_eq!(native, translated, "rows of {rows:?} up to {high} and {row_high}");
                    arrays += usize::from(native != "?");
                }
            }
            assert!(arrays > 5);
        })*};
    }
    hold!(ifc4, ifc4x3);
}

/// One curve of every kind that any release has, in two and in three dimensions. A release reads
/// those that it lacks as unknown entities.
fn curves() -> String {
    let mut data = String::from("#900=IFCTRIMMEDCURVE(#900,(),(),.T.,.PARAMETER.);");
    for (prefix, coordinates, placement, list) in [
        (1, "0.,0.", "2D(#@01,$)", "2D"),
        (2, "0.,0.,0.", "3D(#@01,$,$)", "3D"),
    ] {
        let family = format!(
            "#@01=IFCCARTESIANPOINT(({coordinates})); #@02=IFCAXIS2PLACEMENT{placement}; #@03=IFCLINE(#@01,$);
            #@04=IFCCIRCLE(#@02,1.); #@05=IFCPOLYLINE((#@01,#@01)); #@06=IFCTRIMMEDCURVE(#@04,(),(),.T.,.PARAMETER.);
            #@07=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#@06); #@08=IFCCOMPOSITECURVE((#@07),.F.);
            #@09=IFCBEZIERCURVE(1,(#@01)); #@10=IFCBSPLINECURVEWITHKNOTS(1,(#@01)); #@11=IFCOFFSETCURVE2D(#@03);
            #@12=IFCOFFSETCURVE3D(#@03); #@13=IFCPCURVE($,#@03); #@14=IFCCARTESIANPOINTLIST{list}(());
            #@15=IFCINDEXEDPOLYCURVE(#@14); #@16=IFCSURFACECURVE(#@03); #@17=IFCGRADIENTCURVE((#@07));
            #@18=IFCSEGMENTEDREFERENCECURVE((#@07)); #@19=IFCOFFSETCURVEBYDISTANCES(#@03); #@20=IFCCLOTHOID(#@02,1.);
            #@21=IFCPOLYNOMIALCURVE(#@02,$,$,$); #@22=IFCPOLYNOMIALCURVE(#@02,$,$,(1.,2.)); #@23=IFCLINE($,$);
            #@24=IFCTRIMMEDCURVE(#@06); #@25=IFCTRIMMEDCURVE(#@01);"
        );
        data += &family.replace('@', &prefix.to_string());
    }
    data
}

#[test]
fn curve_dim_agrees_with_its_translation() {
    let releases: [(_, Unary, Unary, _); 3] = [
        (
            &ifc2x3::SCHEMA,
            ifc2x3::algorithms::ifc_curve_dim,
            ifc2x3::algorithms::ifc_curve_dim_translated,
            18,
        ),
        (
            &ifc4::SCHEMA,
            ifc4::algorithms::ifc_curve_dim,
            ifc4::algorithms::ifc_curve_dim_translated,
            22,
        ),
        (
            &ifc4x3::SCHEMA,
            ifc4x3::algorithms::ifc_curve_dim,
            ifc4x3::algorithms::ifc_curve_dim_translated,
            34,
        ),
    ];
    for (schema, native, translated, with_dim) in releases {
        let model: AnyModel = Reader::new(&[schema])
            .parse(file(schema.name(), &curves()))
            .unwrap();
        let dims = |function: Unary| -> Vec<_> {
            model
                .instances()
                .map(|instance| evaluate(&model, || shape(&function(&instance.into()))))
                .collect()
        };
        assert_eq!(dims(native), dims(translated), "in {schema:?}");
        assert_eq!(
            dims(native)
                .iter()
                .flatten()
                .filter(|dim| *dim != "?")
                .count(),
            with_dim,
            "in {schema:?}"
        );
        assert!(dims(native)[0].is_err());
    }
}
