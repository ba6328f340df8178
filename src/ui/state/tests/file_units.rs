//! A file's own unit of time, through changes of platform and further readings.

use super::after;
use super::platforms::{chip_edit, run_on};
use crate::format::import;
use crate::format::import::assumptions::Assumptions;
use crate::format::import::reading::Choice;
use crate::format::import::source::Source;
use crate::format::platforms;
use crate::format::view::View;
use crate::model::edit::Document;
use crate::model::edit_chip::ChipEdit;
use crate::model::options::{Limit, Options, Target};
use crate::model::project::{Point, Project};
use crate::model::workflow::Time;
use crate::ui::state::import::{Attempt, Import};
use crate::ui::state::{Action, State};
use std::rc::Rc;
use std::sync::Arc;

const TWO_TIMES: &str = "task,time (min),worst (ms)\nA,2,500\n";

fn reading(assumptions: Assumptions) -> (Document, Rc<Import>) {
    let source = Source {
        name: "plan.csv".into(),
        bytes: TWO_TIMES.into(),
    };
    let opened = import::open(&[source], &assumptions).1.unwrap();
    let import = Import {
        attempt: Attempt {
            assumptions,
            ..Attempt::default()
        },
        report: opened.report().unwrap(),
        as_read: opened.project.clone(),
    };
    let layout = Arc::new(vec![Point::default()]);
    (
        Document {
            project: opened.project,
            layout,
        },
        Rc::new(import),
    )
}

fn with_time_from(field: &str) -> Assumptions {
    Assumptions {
        choices: vec![Choice::parse(&format!("{field}=time")).unwrap()],
        ..Assumptions::default()
    }
}

fn imported(assumptions: Assumptions) -> State {
    let (document, import) = reading(assumptions);
    let opened = Action::Opened {
        document,
        view: View::default(),
        import: Some(import),
        is_own: true,
        has_own_processors: false,
    };
    after(&State::default(), [opened])
}

/// The first task's, the period and the deadline.
fn durations(state: &State) -> (Time, Option<f64>, Option<f64>) {
    let Project {
        workflow, options, ..
    } = &state.document.project;
    (
        workflow.tasks[0].time.clone(),
        workflow.period,
        options.deadline(),
    )
}

#[test]
fn minutes_become_seconds_on_a_chip_once_and_with_their_limits() {
    let mut options = Options::default();
    options.set_deadline(Some(3.0));
    let limits = [
        Action::SetOptions(options),
        chip_edit(ChipEdit::SetPeriod(Some(5.0))),
    ];
    let in_minutes = after(&imported(with_time_from("time (min)")), limits);
    let on_chip = after(&in_minutes, [run_on("rk3399")]);
    assert_eq!(
        durations(&on_chip),
        (Time::Scaled(120.0), Some(300.0), Some(180.0))
    );
    assert!(on_chip.platform_notes[0].contains("multiplied by 60"));
    let back = after(&on_chip, [run_on("identical")]);
    assert_eq!(durations(&back), durations(&in_minutes));
    assert_eq!(
        durations(&after(&back, [run_on("juno-r0")])),
        durations(&on_chip)
    );
}

#[test]
fn a_column_in_another_unit_is_converted_to_the_chips() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    for inherited in [None, chip] {
        let from = |field| with_time_from(field).inheriting(inherited.clone());
        let mut state = imported(from("time (min)"));
        if inherited.is_none() {
            state.reduce(run_on("rk3399")).unwrap();
        }
        state
            .reduce(chip_edit(ChipEdit::SetPeriod(Some(300.0))))
            .unwrap();
        let platform = state.document.project.workflow.platform();
        for (field, seconds) in [("worst (ms)", 0.5), ("time (min)", 120.0)] {
            let (document, import) = reading(from(field));
            state.reduce(Action::Reimported(document, import)).unwrap();
            assert_eq!(
                durations(&state),
                (Time::Scaled(seconds), Some(300.0), None)
            );
            assert_eq!(state.document.project.workflow.platform(), platform);
        }
    }
}

#[test]
fn taking_or_leaving_the_earlier_chip_converts_limits_and_edits() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    let read_on = |platform| {
        let (document, import) = reading(with_time_from("time (min)").inheriting(platform));
        Action::Reimported(document, import)
    };
    let mut options = Options::default();
    options.set_deadline(Some(4.0));
    let limits = [
        Action::SetOptions(options),
        chip_edit(ChipEdit::SetPeriod(Some(5.0))),
    ];
    let as_read = after(&imported(with_time_from("time (min)")), limits);
    let mut lengthened = as_read.clone();
    Arc::make_mut(&mut lengthened.document.project.workflow).tasks[0].time = Time::Scaled(3.0);

    for (in_minutes, seconds) in [(as_read, 120.0), (lengthened, 180.0)] {
        let on_chip = after(&in_minutes, [read_on(chip.clone())]);
        assert_eq!(
            durations(&on_chip),
            (Time::Scaled(seconds), Some(300.0), Some(240.0))
        );
        assert_eq!(on_chip.document.project.workflow.clusters.len(), 2);
        let back = after(&on_chip, [read_on(None)]);
        assert_eq!(
            back.document.project.workflow,
            in_minutes.document.project.workflow
        );
        assert_eq!(durations(&back), durations(&in_minutes));
    }
}

#[test]
fn leaving_the_earlier_chip_says_which_limits_cannot_follow() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    let options = Options {
        target: Some(Target::FailuresPerHour(1e-7)),
        limit: Limit::of(Some(40.0), None),
        ..Options::default()
    };
    let (document, import) = reading(with_time_from("time (min)"));
    let left = after(
        &imported(with_time_from("time (min)").inheriting(chip)),
        [
            chip_edit(ChipEdit::SetPeriod(Some(300.0))),
            Action::SetOptions(options),
            Action::Reimported(document, import),
        ],
    );
    assert_eq!(durations(&left), (Time::Scaled(2.0), Some(5.0), None));
    assert_eq!(left.document.project.options.energy_budget(), None);
    let told = left.platform_notes.join("; ");
    assert!(
        told.contains("failures an hour") && told.contains("energy budget"),
        "{told}"
    );
}
