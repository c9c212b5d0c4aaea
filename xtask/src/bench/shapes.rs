//! Models whose shape invites quadratic work, at any size.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;

pub struct ModelShape {
    /// What there are `size` of.
    pub name: &'static str,
    pub size: usize,
    /// The arguments of `expressc`, before the file.
    pub command: &'static [&'static str],
    data: fn(Range<usize>) -> String,
}

const VALIDATE: &[&str] = &["validate", "--format=json"];

pub const SHAPES: &[ModelShape] = &[
    ModelShape {
        name: "members of one SET",
        size: 200_000,
        command: VALIDATE,
        data: members,
    },
    ModelShape {
        name: "referrers of one instance",
        size: 200_000,
        command: VALIDATE,
        data: referrers,
    },
    ModelShape {
        name: "properties of one set",
        size: 50_000,
        command: VALIDATE,
        data: properties,
    },
    ModelShape {
        name: "names that differ only in case",
        size: 50_000,
        command: VALIDATE,
        data: names_by_case,
    },
    ModelShape {
        name: "pcurves on one curve of as many points",
        size: 20_000,
        command: VALIDATE,
        data: shared_curve,
    },
    ModelShape {
        name: "trims by point on one polyline",
        size: 20_000,
        command: VALIDATE,
        data: trims_by_point,
    },
    ModelShape {
        name: "poly curves on one list of points",
        size: 20_000,
        command: VALIDATE,
        data: shared_points,
    },
    ModelShape {
        name: "points on one spline, plotted",
        size: 20_000,
        command: &["plot", "--out=-"],
        data: points_on_spline,
    },
    ModelShape {
        name: "lines with an unclosed remark",
        size: 100_000,
        command: VALIDATE,
        data: open_remarks,
    },
    ModelShape {
        name: "Boolean results in a chain, with `--skip where`",
        size: 200_000,
        command: &["validate", "--skip=where"],
        data: boolean_chain,
    },
];

/// The numbers below this are for the instances that a shape has once.
const FIRST: usize = 100;

/// The surface #5, from 0 to 1 in u and v.
const PATCH: &str = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCCARTESIANPOINT((1.,0.,0.));\
    #3=IFCCARTESIANPOINT((0.,1.,0.));#4=IFCCARTESIANPOINT((1.,1.,0.));\
    #5=IFCBSPLINESURFACEWITHKNOTS(1,1,((#1,#2),(#3,#4)),.UNSPECIFIED.,.F.,.F.,.F.,\
    (2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.);\n";

impl ModelShape {
    pub fn write(&self, size: usize) -> Result<PathBuf> {
        let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));";
        let data = (self.data)(FIRST..FIRST + size);
        let path = super::inputs::folder().join(format!("shape-{size}.ifc"));
        express_files::write(
            &path,
            format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;\n"),
        )?;
        Ok(path)
    }
}

/// An instance for each number. Those of a later `round` get numbers further on.
fn each(numbers: &Range<usize>, round: usize, instance: impl Fn(usize) -> String) -> String {
    let line = |number| {
        format!(
            "#{}={};\n",
            number + round * numbers.len(),
            instance(number)
        )
    };
    numbers.clone().map(line).collect()
}

fn joined(numbers: impl Iterator<Item = usize>, member: impl Fn(usize) -> String) -> String {
    numbers.map(member).collect::<Vec<_>>().join(",")
}

fn references(numbers: impl Iterator<Item = usize>) -> String {
    joined(numbers, |number| format!("#{number}"))
}

fn zigzag(numbers: &Range<usize>) -> String {
    each(numbers, 0, |number| {
        format!("IFCCARTESIANPOINT(({number}.,{}.))", number % 2)
    })
}

/// A spline #6 of degree 1 through these points, with a knot at each one's number.
fn spline(numbers: &Range<usize>) -> String {
    let points = references(numbers.clone());
    let multiplicities = "1,".repeat(numbers.len() - 2);
    let knots = joined(numbers.clone(), |number| format!("{number}."));
    format!(
        "#6=IFCBSPLINECURVEWITHKNOTS(1,({points}),.UNSPECIFIED.,.F.,.F.,(2,{multiplicities}2),({knots}),.UNSPECIFIED.);\n"
    )
}

fn members(numbers: Range<usize>) -> String {
    zigzag(&numbers) + &format!("#1=IFCGEOMETRICSET(({}));", references(numbers.rev()))
}

fn referrers(numbers: Range<usize>) -> String {
    each(&numbers, 0, |_| "IFCAXIS2PLACEMENT2D(#1,$)".to_owned()) + "#1=IFCCARTESIANPOINT((0.,0.));"
}

fn property_set(numbers: Range<usize>, name: fn(usize) -> String) -> String {
    each(&numbers, 0, |number| {
        format!("IFCPROPERTYSINGLEVALUE('{}',$,$,$)", name(number))
    }) + &format!(
        "#1=IFCPROPERTYSET('0000000000000000000001',$,'s',$,({}));",
        references(numbers.rev())
    )
}

fn properties(numbers: Range<usize>) -> String {
    property_set(numbers, |number| format!("p{number}"))
}

fn names_by_case(numbers: Range<usize>) -> String {
    property_set(numbers, |number| {
        format!("{number:020b}").replace('0', "a").replace('1', "A")
    })
}

fn shared_curve(numbers: Range<usize>) -> String {
    let points = each(&numbers, 0, |number| {
        format!("IFCCARTESIANPOINT((0.{number},0.{}))", number % 7)
    });
    [
        PATCH,
        &points,
        &spline(&numbers),
        &each(&numbers, 1, |_| "IFCPCURVE(#5,#6)".to_owned()),
    ]
    .concat()
}

fn trims_by_point(numbers: Range<usize>) -> String {
    let polyline = format!("#1=IFCPOLYLINE(({}));\n", references(numbers.clone()));
    let next = |number: usize| {
        if number + 1 < numbers.end {
            number + 1
        } else {
            FIRST
        }
    };
    let trims = each(&numbers, 1, |number| {
        format!(
            "IFCTRIMMEDCURVE(#1,(#{number}),(#{}),.T.,.CARTESIAN.)",
            next(number)
        )
    });
    let points = each(&numbers, 2, |number| {
        format!("IFCPOINTONCURVE(#{},0.5)", number + numbers.len())
    });
    zigzag(&numbers) + &polyline + &trims + &points
}

fn shared_points(numbers: Range<usize>) -> String {
    let list = format!(
        "#1=IFCCARTESIANPOINTLIST2D(({}));\n",
        joined(numbers.clone(), |x| format!("({x}.,0.)"))
    );
    let curves = each(&numbers, 0, |_| {
        "IFCINDEXEDPOLYCURVE(#1,(IFCLINEINDEX((1,2))),$)".to_owned()
    });
    list + &curves
        + &each(&numbers, 1, |number| {
            format!("IFCPOINTONCURVE(#{number},0.5)")
        })
}

fn points_on_spline(numbers: Range<usize>) -> String {
    zigzag(&numbers)
        + &spline(&numbers)
        + &each(&numbers, 1, |number| {
            format!("IFCPOINTONCURVE(#6,{number}.)")
        })
}

fn open_remarks(numbers: Range<usize>) -> String {
    each(&numbers, 0, |_| "IFCVERTEX(); /* open".to_owned())
}

fn boolean_chain(numbers: Range<usize>) -> String {
    let blocks = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#99=IFCBLOCK(#2,1.,1.,1.);\n";
    blocks.to_owned()
        + &each(&numbers, 0, |number| {
            format!("IFCBOOLEANRESULT(.DIFFERENCE.,#{},#99)", number - 1)
        })
}
