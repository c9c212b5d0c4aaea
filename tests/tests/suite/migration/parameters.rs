//! Going down, sweeps keep their ends, and points on curves their places.

use super::{assert_has, assert_unharmed, fault_text, line, migrate, migrate_fault, migrate_text};

#[test]
fn a_length_along_a_directrix_becomes_the_parameter_there() {
    let (model, report) = migrate_fault("sweep5", &ifc4::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(
        line(&model, 6),
        "#6=IFCFIXEDREFERENCESWEPTAREASOLID(#4,$,#3,0.,0.5,#5)"
    );

    let parameter = fault_text("sweep5").replace("IFCLENGTHMEASURE(5.)", "IFCPARAMETERVALUE(0.25)");
    assert_has(
        &migrate_text(&parameter, &ifc4::SCHEMA).0,
        &["#3,0.,0.25,#5)"],
    );

    let (model, report) = migrate_text(
        &fault_text("sweep5").replace("(5.)", "(50.)"),
        &ifc4::SCHEMA,
    );
    assert!(
        model.instance(6).is_none() && report.losses() == 1,
        "{report}"
    );
}

#[test]
fn a_sweep_with_no_ends_takes_the_whole_directrix() {
    let (model, report) = migrate_fault("disk", &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(line(&model, 6), "#6=IFCSWEPTDISKSOLID(#3,0.1,$,0.,1.)");
}

/// A rational spline #50 with uneven knots, and the ends of its range.
fn random_spline(random: &mut fastrand::Rng) -> (String, [f64; 2]) {
    let degree = random.usize(1..=4);
    let count = degree + random.usize(1..=5);
    let mut text = String::new();
    for number in 1..=count {
        let [x, y, z] = [(); 3].map(|()| random.f64() * 10.0);
        text += &format!("#{number}=IFCCARTESIANPOINT(({x:.3},{y:.3},{z:.3}));");
    }
    let mut knots = vec![f64::from(random.i32(-3..3))];
    for at in 0..count + degree {
        knots.push(knots[at] + f64::from(random.u32(1..9)) / 4.0);
    }
    let list = |members: Vec<String>| members.join(",");
    text += &format!(
        "#50=IFCRATIONALBSPLINECURVEWITHKNOTS({degree},({}),.UNSPECIFIED.,.F.,.F.,({}),({}),.UNSPECIFIED.,({}));",
        list((1..=count).map(|number| format!("#{number}")).collect()),
        list(vec!["1".to_owned(); knots.len()]),
        list(knots.iter().map(|knot| format!("{knot:?}")).collect()),
        list(
            (0..count)
                .map(|_| format!("{:.2}", 0.5 + random.f64()))
                .collect()
        ),
    );
    (text, [knots[degree], knots[count]])
}

/// The migration compares the curves and the points itself, and a difference would be a loss.
#[test]
fn random_splines_become_bezier_curves_and_keep_the_points_on_them() {
    let mut random = fastrand::Rng::with_seed(25);
    for _ in 0..100 {
        let (spline, [start, end]) = random_spline(&mut random);
        let way = random.f64() * (end - start);
        let instances = format!(
            "{spline} #51=IFCPOINTONCURVE(#50,{:?}); #52=IFCREPARAMETRISEDCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#50,3.);
             #53=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.F.,#50); #54=IFCCOMPOSITECURVE((#52,#53),.F.);
             #55=IFCPOINTONCURVE(#54,{:?}); #56=IFCPOINTONCURVE(#54,1.);",
            start + way,
            3.0 + way,
        );
        let (model, report) = migrate("IFC4", &ifc2x3::SCHEMA, &instances);
        assert_unharmed(&report);
        assert!(!report.to_string().contains("not checked"), "{instances}");
        assert_eq!(
            model.instance(50).unwrap().entity_name(),
            "IfcRationalBezierCurve"
        );
    }
}

#[test]
fn the_trims_of_a_spline_follow_its_parameters() {
    let (spline, [start, end]) = random_spline(&mut fastrand::Rng::with_seed(3));
    let [first, last] =
        [0.2, 0.7].map(|share| format!("(IFCPARAMETERVALUE({:?}))", start + share * (end - start)));
    let trimmed = format!("{spline} #51=IFCTRIMMEDCURVE(#50,{first},{last},.T.,.PARAMETER.);");
    let (model, report) = migrate("IFC4", &ifc2x3::SCHEMA, &trimmed);
    assert_eq!(report.losses(), 0, "{report}");
    assert!(!line(&model, 51).contains(&first));
}
