//! The times of a task. IFC2X3 keeps them at the task's assignment to a schedule, and IFC4 at the task.

use super::roots::{global_id, history, new_root};
use crate::geometry::reading::MAX_DEPTH;
use crate::migration::{Draft, Given, Old, Successor};

/// A task in several schedules keeps the times of the first.
fn times_of(task: Old<'_>) -> Option<Old<'_>> {
    let mut assignments = task.users_through("IfcRelAssignsTasks", "RelatedObjects");
    assignments.find_map(|assignment| assignment.instance("TimeForTask"))
}

pub(super) fn task_with_times(task: Old<'_>) -> Option<Draft> {
    Some(Draft::default().with("TaskTime", times_of(task).map(Given::from)))
}

pub(super) fn assignment_without_times(assignment: Old<'_>) -> Option<Draft> {
    let tasks = assignment.instances("RelatedObjects").unwrap_or_default();
    let has_them = |task: Old<'_>| {
        task.becomes("IfcTask") && times_of(task) == assignment.instance("TimeForTask")
    };
    Some(Draft::taking(if tasks.into_iter().any(has_them) {
        &["TimeForTask"]
    } else {
        &[]
    }))
}

/// In IFC2X3 times belong to one task: the first that has them.
fn task_of(times: Old<'_>) -> Option<Old<'_>> {
    times.users_through("IfcTask", "TaskTime").next()
}

/// The assignment to a schedule of the task, or of the nearest one that it is nested in.
fn assignment_of(task: Old<'_>) -> Option<Old<'_>> {
    let lineage = std::iter::successors(Some(task), |task| {
        task.users_through("IfcRelNests", "RelatedObjects")
            .next()?
            .instance("RelatingObject")
    });
    let mut assignments = lineage
        .take(MAX_DEPTH)
        .flat_map(|task| task.users_through("IfcRelAssignsToControl", "RelatedObjects"));
    assignments.find(|assignment| {
        assignment
            .instance("RelatingControl")
            .is_some_and(|control| control.is_a("IfcWorkControl"))
    })
}

/// The times that an assignment can hold itself, since it is of their task alone.
fn times_in(assignment: Old<'_>) -> Option<Old<'_>> {
    let [task] = assignment.instances("RelatedObjects")?[..] else {
        return None;
    };
    let times = task.instance("TaskTime")?;
    (task_of(times) == Some(task) && assignment_of(task) == Some(assignment)).then_some(times)
}

pub(super) fn kind_of_assignment(assignment: Old<'_>) -> Option<Successor> {
    times_in(assignment).map(|_| Successor::entity("IfcRelAssignsTasks"))
}

pub(super) fn assignment_with_times(assignment: Old<'_>) -> Option<Draft> {
    Some(Draft::default().with("TimeForTask", times_in(assignment).map(Given::from)))
}

pub(super) fn time_control(times: Old<'_>) -> Option<Draft> {
    let task = task_of(times)?;
    let assignment = assignment_of(task)?;
    let draft = Draft::default()
        .with("GlobalId", global_id(times, "IfcScheduleTimeControl"))
        .with("OwnerHistory", history(task));
    if times_in(assignment) == Some(times) {
        return Some(draft);
    }
    let values = [
        ("RelatedObjects", Given::list([task])),
        ("RelatingControl", assignment.given("RelatingControl")?),
        ("TimeForTask", times.into()),
    ];
    Some(draft.adding(new_root("IfcRelAssignsTasks", task, values)))
}

pub(super) fn task_without_times(task: Old<'_>) -> Option<Draft> {
    let lives_on =
        |times: Old<'_>| times.becomes("IfcScheduleTimeControl") && task_of(times) == Some(task);
    Some(Draft::taking(
        if task.instance("TaskTime").is_some_and(lives_on) {
            &["TaskTime"]
        } else {
            &[]
        },
    ))
}
