//! Small models to plot, and measures of a picture.

use super::Folder;

pub fn file(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    )
}

/// A wall #20 at (10, 0, 0) whose one representation holds the item #30.
pub fn wall(item: &str) -> Folder {
    let data = format!(
        "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCAXIS2PLACEMENT3D(#1,$,$); #3=IFCDIRECTION((0.,0.,1.));
         #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#2,$); #5=IFCCARTESIANPOINT((10.,0.,0.));
         #6=IFCAXIS2PLACEMENT3D(#5,$,$); #7=IFCLOCALPLACEMENT($,#6); #8=IFCSHAPEREPRESENTATION(#4,$,$,(#30));
         #9=IFCPRODUCTDEFINITIONSHAPE($,$,(#8)); #20=IFCWALL('0000000000000000000020',$,$,$,$,#7,#9,$,$); #30={item};"
    );
    Folder::new().with("w.ifc", &file("IFC4", &data))
}

/// The picture's size in pixels, without its margins.
pub fn size(svg: &str) -> [u32; 2] {
    ["width=\"", "height=\""].map(|name| {
        let number = svg.split(name).nth(1).unwrap().split('"').next().unwrap();
        number.parse::<u32>().unwrap() - 48
    })
}

/// The number of chords in all lines.
pub fn chords(svg: &str) -> usize {
    svg.lines()
        .filter(|line| line.starts_with("<polyline"))
        .map(|line| line.matches(',').count() - 1)
        .sum()
}

pub const BOX: &str =
    "IFCEXTRUDEDAREASOLID(#31,#2,#3,3.); #31=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,9.,1.)";
