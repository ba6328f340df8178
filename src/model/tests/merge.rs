use super::edits::heft;
use crate::model::change_platform::Leaving;
use crate::model::cluster::{Cluster, Level};
use crate::model::edit::{Document, Edit};
use crate::model::edit_chip::ChipEdit;
use crate::model::error::Error;
use crate::model::merge::Overlap;
use crate::model::options::{Options, Target};
use crate::model::platform::Platform;
use crate::model::project::Point;
use crate::model::random::Random;
use crate::model::task::Time;
use crate::model::units::Units;
use crate::model::workflow::Workflow;
use std::sync::Arc;

fn changed(change: impl FnOnce(&mut Workflow)) -> Document {
    let mut document = heft();
    change(Arc::make_mut(&mut document.project.workflow));
    document
}

fn with_slower_links() -> Document {
    changed(|workflow| workflow.edges.iter_mut().for_each(|edge| edge.time *= 3.0))
}

/// The twin makes the same edits on the file as it is read again.
#[test]
fn edits_carry_over_as_if_they_had_been_made_afterwards() {
    for seed in 0..300 {
        let (mut edited, mut twin, mut random) = (heft(), with_slower_links(), Random::new(seed));
        // An edge that is deleted and drawn again keeps its place in the list, unlike the twin's. So deleting comes last.
        for step in 0..8 {
            let workflow = &edited.project.workflow;
            let [task, other] = [(); 2].map(|()| random.below(workflow.tasks.len()));
            let (edge, processor) = (
                random.below(workflow.edges.len()),
                random.below(workflow.processors.len()),
            );
            let edits = [
                Edit::RenameTask(task, format!("renamed {step}")),
                Edit::RenameProcessor(processor, format!("chip {step}")),
                Edit::SetTime(task, Time::Scaled(0.5)),
                Edit::SetTimes {
                    task,
                    processor,
                    rows: vec![vec![Some(0.25)]],
                },
                Edit::SetEdgeTime(edge, 0.5),
                Edit::SetParameter(processor, 0, 0.125),
                Edit::AddTask {
                    at: Point { x: 5.0, y: 7.0 },
                    after: Some(task),
                },
                Edit::AddEdge(task, other),
                Edit::AddProcessor,
                Edit::Move(vec![(task, Point { x: 9.0, y: 3.0 })]),
                Edit::DeleteEdge(edge),
            ];
            let edit = edits[random.below(edits.len() - usize::from(step < 7))].clone();
            if let Ok(next) = edited.edited(edit.clone()) {
                (edited, twin) = (next, twin.edited(edit).unwrap());
            }
        }
        let merged = edited
            .read_again(
                &heft().project,
                &with_slower_links(),
                Overlap::SameRows,
                &[],
            )
            .unwrap();
        assert_eq!(merged.project, twin.project, "seed {seed}");
    }
}

#[test]
fn what_the_user_deleted_stays_deleted() {
    let edits = [
        Edit::DeleteTasks(vec![2, 9]),
        Edit::DeleteProcessor(1),
        Edit::RenameTask(4, "mine".into()),
    ];
    let apply = |document: Document| {
        edits.iter().fold(document, |document, edit| {
            document.edited(edit.clone()).unwrap()
        })
    };
    let merged = apply(heft())
        .read_again(
            &heft().project,
            &with_slower_links(),
            Overlap::SameRows,
            &[],
        )
        .unwrap();
    assert_eq!(merged.project, apply(with_slower_links()).project);
}

#[test]
fn the_request_is_the_users_and_untouched_cells_are_the_files() {
    let cell = Edit::SetTimes {
        task: 0,
        processor: 1,
        rows: vec![vec![Some(99.0)]],
    };
    let mut edited = heft().edited(cell).unwrap();
    edited.project.options = Options::of("mert", Target::Eta(0.7));
    let again = changed(|workflow| {
        workflow.tasks[0].time = Time::Each([Some(1.0), Some(2.0), None].into())
    });
    let merged = edited
        .read_again(&heft().project, &again, Overlap::SameRows, &[])
        .unwrap()
        .project;
    assert_eq!(merged.options, edited.project.options);
    assert_eq!(
        merged.workflow.tasks[0].time,
        Time::Each([Some(1.0), Some(99.0), None].into())
    );
}

#[test]
fn an_edit_that_would_close_a_cycle_in_the_new_reading_is_named() {
    let edited = heft().edited(Edit::AddEdge(0, 9)).unwrap();
    let turned = changed(|workflow| {
        workflow
            .edges
            .iter_mut()
            .for_each(|edge| (edge.from, edge.to) = (edge.to, edge.from))
    });
    let message = edited
        .read_again(&heft().project, &turned, Overlap::SameRows, &[])
        .map_err(Error::from)
        .unwrap_err()
        .to_string();
    assert!(
        message.starts_with("with your edits: the tasks form a cycle"),
        "{message}"
    );
}

#[test]
fn a_chip_and_a_period_that_the_user_chose_outlast_another_reading() {
    let level = Level {
        mhz: 1000.0,
        volts: None,
        power: 1.0,
    };
    let cluster =
        |id: &str, speed| Cluster::assumed(id.into(), speed, vec![level], Units::default());
    let chip = Platform::of_cpus(
        "board",
        Units::default(),
        vec![
            (cluster("little", 0.5), vec![0, 1, 2, 3]),
            (cluster("big", 1.0), vec![4, 5]),
        ],
    );
    let on_chip = |document: Document| {
        let project = document
            .project
            .moved_to(chip.clone(), &[], Leaving::Keep)
            .unwrap()
            .0;
        let moved = Document {
            project,
            ..document
        }
        .edited(Edit::Chip(ChipEdit::period(90.0)))
        .unwrap();
        moved
            .edited(Edit::SetTimes {
                task: 2,
                processor: 5,
                rows: vec![vec![None]],
            })
            .unwrap()
    };
    let merged = on_chip(heft())
        .read_again(
            &heft().project,
            &with_slower_links(),
            Overlap::SameRows,
            &[],
        )
        .unwrap();
    assert_eq!(
        merged.project.workflow,
        on_chip(with_slower_links()).project.workflow
    );
}
