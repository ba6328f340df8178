use crate::model::edit::{Document, Edit, parse_block, parse_time};
use crate::model::project::Point;
use crate::model::task::Time;
use crate::model::time_unit::TimeUnit;
use crate::model::units::Units;
use crate::study::examples;
use std::sync::Arc;

pub fn heft() -> Document {
    Document {
        project: examples::heft(),
        layout: Arc::new(
            (0..10)
                .map(|task| Point {
                    x: f64::from(task),
                    y: 0.0,
                })
                .collect(),
        ),
    }
}

#[test]
fn deleting_tasks_keeps_the_other_edges_and_positions() {
    let document = heft().edited(Edit::DeleteTasks(vec![0, 7])).unwrap();
    let workflow = &document.project.workflow;
    assert_eq!(
        (
            workflow.tasks.len(),
            workflow.edges.len(),
            document.positions()[6].x
        ),
        (8, 6, 8.0)
    );
    assert_eq!(
        workflow.edge_name(&workflow.edges[0]),
        "edge \"T2\" → \"T9\""
    );
}

#[test]
fn duplicates_keep_the_edges_between_them() {
    let workflow = heft()
        .edited(Edit::Duplicate(vec![0, 1]))
        .unwrap()
        .project
        .workflow;
    assert_eq!(
        (
            workflow.edges.len(),
            workflow.edge_name(&workflow.edges[15])
        ),
        (16, "edge \"T1 2\" → \"T2 2\"".into())
    );
}

#[test]
fn moving_leaves_the_workflow_itself_alone() {
    let before = heft();
    let after = before
        .edited(Edit::Move(vec![(2, Point { x: 40.4, y: 9.0 })]))
        .unwrap();
    assert!(Arc::ptr_eq(
        &before.project.workflow,
        &after.project.workflow
    ));
    assert_eq!(after.positions()[2], Point { x: 40.0, y: 9.0 });
}

#[test]
fn processors_take_their_column_of_times_with_them() {
    let document = heft()
        .edited(Edit::AddProcessor)
        .unwrap()
        .edited(Edit::DeleteProcessor(0))
        .unwrap();
    assert_eq!(
        document.project.workflow.tasks[0].time,
        parse_time("16 9 9", Default::default()).unwrap()
    );
}

#[test]
fn a_pasted_block_lands_from_its_cell_on() {
    let rows = parse_block("1,5\t-\r\n1e-6\t4\r\n", Default::default()).unwrap();
    let workflow = heft()
        .edited(Edit::SetTimes {
            task: 8,
            processor: 1,
            rows,
        })
        .unwrap()
        .project
        .workflow;
    assert_eq!(
        workflow.tasks[8].time,
        Time::Each([Some(18.0), Some(1.5), None].into())
    );
    assert_eq!(workflow.time(9, 1), Some(1e-6));
}

#[test]
fn an_edit_that_would_break_the_workflow_says_why() {
    let edits = [
        (Edit::AddEdge(9, 2), "T3 → T7 → T10 → T3"),
        (Edit::AddEdge(0, 1), "there already"),
        (Edit::RenameTask(1, "T1".into()), "used twice"),
        (
            Edit::SetTimes {
                task: 0,
                processor: 0,
                rows: vec![vec![None; 3]],
            },
            "cannot run",
        ),
        (
            Edit::SetTimes {
                task: 9,
                processor: 0,
                rows: vec![vec![None]; 2],
            },
            "2 × 1",
        ),
        (Edit::SetParameter(0, 5, 0.0), "min_frequency"),
        (Edit::SetEdgeTime(99, 1.0), "deleted"),
    ];
    for (edit, words) in edits {
        let message = heft().edited(edit).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_new_task_takes_the_next_free_name_and_follows_the_one_it_was_drawn_from() {
    let add = |document: Document| {
        let edit = Edit::AddTask {
            at: Point::default(),
            after: Some(2),
        };
        let workflow = document.edited(edit).unwrap().project.workflow;
        workflow.edge_name(workflow.edges.last().unwrap())
    };
    assert_eq!(add(heft()), "edge \"T3\" → \"T11\"");
    let renamed = heft().edited(Edit::RenameTask(0, "T11".into())).unwrap();
    assert_eq!(add(renamed), "edge \"T3\" → \"T12\"");
}

#[test]
fn a_new_processor_takes_the_next_free_name() {
    let workflow = heft().edited(Edit::AddProcessor).unwrap().project.workflow;
    assert_eq!(workflow.processors[3].id, "P4");
    let fewer = heft().edited(Edit::DeleteProcessor(2)).unwrap();
    let renamed = fewer
        .edited(Edit::RenameProcessor(1, "big".into()))
        .unwrap();
    let workflow = renamed.edited(Edit::AddProcessor).unwrap().project.workflow;
    assert_eq!(workflow.processors[2].id, "P3");
}

#[test]
fn a_duplicate_lands_in_the_first_free_place_below() {
    let document = heft().edited(Edit::Duplicate(vec![3])).unwrap();
    assert_eq!(document.positions()[10], Point { x: 3.0, y: 52.0 });
}

#[test]
fn a_typed_time_may_name_its_unit() {
    let units = Units {
        time: Some(TimeUnit::Second),
        power: None,
    };
    assert_eq!(parse_time("1 min", units), Ok(Time::Scaled(60.0)));
    assert_eq!(
        parse_time("2 Hours - 500ms", units),
        Ok(Time::Each([Some(7200.0), None, Some(0.5)].into()))
    );
    assert!(parse_time("1 min", Units::default()).is_err());
}
