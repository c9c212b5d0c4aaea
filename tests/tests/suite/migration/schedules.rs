//! Dates, durations and the times of tasks.

use super::{
    OWNER, assert_has, assert_unharmed, data, fault_text, line, losses, migrate, migrate_fault,
    migrate_text,
};
use crate::support::text;

#[test]
fn the_times_of_a_task_go_up_and_down() {
    let (model, report) = migrate_fault("schedule", &ifc4::SCHEMA);
    assert_unharmed(&report);
    let times = "#13=IFCTASKTIME($,$,$,$,'PT691200S','2020-03-01T00:00:00','2020-03-09T00:00:00',";
    assert_has(&model, &[times, ".F.,$,#13,$)"]);

    let (lower, report) = migrate_text(&text(&model), &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert!(fault_text("schedule").contains(&line(&lower, 15)));
    let (again, _) = migrate_text(&text(&lower), &ifc4::SCHEMA);
    assert_eq!(data(&again), data(&model));
}

#[test]
fn a_nested_task_gets_an_assignment_for_its_times() {
    let (model, _) = migrate_fault("schedule", &ifc4::SCHEMA);
    let nested = "#20=IFCTASK('0000000000000000000020',#5,'Cure',$,$,'T2',$,$,$,.F.,$,#21,$);
        #21=IFCTASKTIME($,$,$,$,'P1DT12H',$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);
        #22=IFCRELNESTS('0000000000000000000022',#5,$,$,#10,(#20)); #14=";
    let (lower, report) = migrate_text(&text(&model).replace("#14=", nested), &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_has(&lower, &["129600.", "(#20),$,#14,#21)"]);
}

#[test]
fn texts_become_dates() {
    let (model, report) = migrate_fault("dates4", &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_has(
        &model,
        &[
            "691200.",
            "IFCCALENDARDATE(1,3,2020)",
            "IFCLOCALTIME(8,0,0.,$,$)",
            "IFCCALENDARDATE(1,1,2015)",
        ],
    );

    let zoned = fault_text("dates4").replace("08:00:00", "08:00:07.5-04:30");
    let (model, _) = migrate_text(&zoned, &ifc2x3::SCHEMA);
    let (model, _) = migrate_text(&text(&model), &ifc4::SCHEMA);
    assert_has(&model, &["'2020-03-01T08:00:07.5-04:30'"]);
}

#[test]
fn a_duration_with_no_one_length_is_lost() {
    for duration in ["P1M", "P", "8 days", "PinfD"] {
        let (_, report) = migrate_text(
            &fault_text("dates4").replace("P8D", duration),
            &ifc2x3::SCHEMA,
        );
        assert_eq!(
            losses(&report),
            [format!(
                "value dropped: IfcWorkSchedule.Duration '{duration}' [14]"
            )]
        );
    }
}

#[test]
fn a_date_has_no_place_for_the_hour() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4::SCHEMA,
        &format!(
            "{OWNER} #1=IFCCALENDARDATE(3,2,2001); #2=IFCLOCALTIME(9,$,$,$,$); #3=IFCDATEANDTIME(#1,#2);
             #4=IFCCOSTVALUE($,$,IFCMONETARYMEASURE(1.),$,#3,$,'c',$);"
        ),
    );
    assert_has(&model, &[",'2001-02-03',"]);
    assert_eq!(report.losses(), 1);
}
