//! A file's times and their unit, through edits, changes of platform and further readings.

use super::after;
use super::first_transfer;
use super::platforms::{answer, chip_edit, run_on};
use crate::format::import;
use crate::format::import::assumptions::Assumptions;
use crate::format::import::reading::Choice;
use crate::format::import::source::Source;
use crate::format::platforms;
use crate::model::edit::{Document, Edit};
use crate::model::edit_chip::ChipEdit;
use crate::model::options::{Limit, Options, Target};
use crate::model::project::{Point, Project};
use crate::model::task::Time;
use crate::model::time_unit::TimeUnit;
use crate::state::action::Action;
use crate::state::import::{Attempt, Import};
use crate::state::notes::Subject;
use crate::state::{Change, State};
use std::rc::Rc;
use std::sync::Arc;

const TWO_TIMES: &str = "task,time (min),worst (ms)\nA,2,500\n";

fn reading(text: &str, assumptions: Assumptions) -> (Document, Rc<Import>) {
    let source = Source {
        name: "plan".into(),
        bytes: text.into(),
    };
    let (reading, opened) = import::open(&[source], &assumptions);
    let opened = opened.unwrap();
    let import = Import {
        attempt: Attempt {
            assumptions,
            reading,
            ..Attempt::default()
        },
        report: opened.report().unwrap(),
        as_read: opened.project.clone(),
    };
    let layout = Arc::new(vec![Point::default(); opened.project.workflow.tasks.len()]);
    (
        Document {
            project: opened.project,
            layout,
        },
        Rc::new(import),
    )
}

pub fn read_again(text: &str, assumptions: Assumptions) -> Action {
    let (document, import) = reading(text, assumptions);
    Action::Carry(Change::ReadAgain(document, import))
}

pub fn choice(text: &str) -> Choice {
    Choice::parse(text).unwrap()
}

fn with_time_from(field: &str) -> Assumptions {
    Assumptions {
        choices: vec![choice(&format!("{field}=time"))],
        ..Assumptions::default()
    }
}

pub fn imported(text: &str, assumptions: Assumptions) -> State {
    let (document, import) = reading(text, assumptions);
    let opened = Action::Opened {
        document,
        view: Box::default(),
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
        chip_edit(ChipEdit::period(5.0)),
    ];
    let in_minutes = after(&imported(TWO_TIMES, with_time_from("time (min)")), limits);
    let on_chip = after(&in_minutes, [run_on("rk3399")]);
    assert_eq!(
        durations(&on_chip),
        (Time::Scaled(120.0), Some(300.0), Some(180.0))
    );
    assert!(on_chip.notes_on(Subject::Platform)[0].contains("multiplied by 60"));
    let back = after(&on_chip, [run_on("identical")]);
    assert_eq!(durations(&back), durations(&in_minutes));
    assert_eq!(
        durations(&after(&back, [run_on("juno-r0")])),
        durations(&on_chip)
    );
}

#[test]
fn a_column_in_another_unit_brings_it_and_the_period_keeps_its_duration() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    for inherited in [None, chip] {
        let from = |field| with_time_from(field).inheriting(inherited.clone());
        let mut state = imported(TWO_TIMES, from("time (min)"));
        if inherited.is_none() {
            state.reduce(run_on("rk3399")).unwrap();
        }
        state.reduce(chip_edit(ChipEdit::period(300.0))).unwrap();
        let platform = state.document.project.workflow.platform();
        for (field, unit, time, period) in [
            ("worst (ms)", TimeUnit::Millisecond, 500.0, 300_000.0),
            ("time (min)", TimeUnit::Second, 120.0, 300.0),
        ] {
            state.reduce(read_again(TWO_TIMES, from(field))).unwrap();
            assert_eq!(durations(&state), (Time::Scaled(time), Some(period), None));
            let now = state.document.project.workflow.platform();
            assert!(now.units.time == Some(unit) && now.is_same_as(&platform));
        }
    }
}

#[test]
fn taking_or_leaving_the_earlier_chip_converts_limits_and_edits() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    let read_on =
        |platform| read_again(TWO_TIMES, with_time_from("time (min)").inheriting(platform));
    let mut options = Options::default();
    options.set_deadline(Some(4.0));
    let limits = [
        Action::SetOptions(options),
        chip_edit(ChipEdit::period(5.0)),
    ];
    let as_read = after(&imported(TWO_TIMES, with_time_from("time (min)")), limits);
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
fn leaving_the_earlier_chip_keeps_the_limit_per_hour_and_sets_the_budget_aside() {
    let chip = platforms::named("rk3399", None).unwrap().ok();
    let options = Options {
        target: Some(Target::FailuresPerHour(1e-7)),
        limit: Limit::of(Some(40.0), None),
        ..Options::default()
    };
    let left = after(
        &imported(TWO_TIMES, with_time_from("time (min)").inheriting(chip)),
        [
            chip_edit(ChipEdit::period(300.0)),
            Action::SetOptions(options),
            read_again(TWO_TIMES, with_time_from("time (min)")),
        ],
    );
    assert_eq!(durations(&left), (Time::Scaled(2.0), Some(5.0), None));
    let options = &left.document.project.options;
    assert_eq!(
        (options.energy_budget(), options.target),
        (None, Some(Target::FailuresPerHour(1e-7)))
    );
    assert_eq!(
        after(&left, [run_on("rk3399")])
            .document
            .project
            .options
            .energy_budget(),
        Some(40.0)
    );
}

fn times(state: &State) -> Vec<Time> {
    let tasks = state.document.project.workflow.tasks.iter();
    tasks.map(|task| task.time.clone()).collect()
}

fn set_cell(task: usize, processor: usize, time: f64) -> Action {
    Action::Edit(Edit::SetTimes {
        task,
        processor,
        rows: vec![vec![Some(time)]],
    })
}

#[test]
fn a_time_that_is_typed_over_an_imported_one_goes_to_the_chip() {
    let read = imported("task,time\na,4\nb,6\n", Assumptions::default());
    for processor in [0, 1] {
        let edited = after(
            &read,
            [set_cell(1, processor, 5.0), set_cell(1, processor, 9.0)],
        );
        let on_chip = after(&edited, [run_on("rk3399")]);
        assert_eq!(times(&on_chip), [4.0, 9.0].map(Time::Scaled));
        let home = super::platforms::run_on_platform(edited.document.project.workflow.platform());
        assert_eq!(after(&on_chip, [home]).document, edited.document);
    }
}

#[test]
fn the_reports_choices_still_work_once_the_unit_has_been_named() {
    let text = "task,time,worst\na,4,5\nb,6,8\n\nfrom,to,size (MB)\na,b,250\n";
    let name_unit = || chip_edit(ChipEdit::SetTimeUnit(Some(TimeUnit::Second)));
    for changes in [
        vec![name_unit()],
        vec![run_on("rk3399"), name_unit()],
        vec![name_unit(), run_on("paper")],
    ] {
        let named = after(&imported(text, Assumptions::default()), changes);
        assert_eq!(first_transfer(&named.document.project.workflow), 2.0);
        let slower = Assumptions {
            megabytes_per_second: 25.0,
            ..with_time_from("worst")
        };
        let again = after(&named, [read_again(text, slower)]);
        let workflow = &again.document.project.workflow;
        assert_eq!(times(&again), [5.0, 8.0].map(Time::Scaled));
        assert_eq!(
            (first_transfer(workflow), workflow.units.time),
            (10.0, Some(TimeUnit::Second))
        );
        assert_eq!(workflow.clusters, named.document.project.workflow.clusters);
    }
}

#[test]
fn another_reading_asks_nothing_about_times_that_have_not_changed() {
    let text = "task,cpu,gpu\na,200,11\nb,3,4\n\nfrom,to,size (MB)\na,b,250\n";
    let on_chip = after(
        &imported(text, Assumptions::default()),
        [run_on("rk3399"), answer("cpu"), set_cell(1, 5, 7.0)],
    );
    let slower = Assumptions {
        megabytes_per_second: 25.0,
        ..Assumptions::default()
    };
    let again = after(&on_chip, [read_again(text, slower)]);
    assert_eq!(
        (
            times(&again),
            first_transfer(&again.document.project.workflow)
        ),
        (times(&on_chip), 10_000.0)
    );
}

#[test]
fn an_edit_does_not_follow_to_another_sheet() {
    let table = |name, [first, second]: [&str; 2]| {
        format!("# {name}\n\n| Task | Time |\n|-|-|\n| {first} | 4 |\n| {second} | 6 |\n\n")
    };
    let sheet = |name: &str| Assumptions {
        sheets: vec![name.into()],
        ..Assumptions::default()
    };
    for other_ids in [["a", "b"], ["x", "y"]] {
        let text = table("Monday", ["a", "b"]) + &table("Tuesday", other_ids);
        let edits = [
            Action::Edit(Edit::SetTime(1, Time::Scaled(99.0))),
            Action::Edit(Edit::DeleteTasks(vec![0])),
            run_on("rk3399"),
        ];
        let monday = after(&imported(&text, sheet("Monday")), edits);
        let tuesday = after(&monday, [read_again(&text, sheet("Tuesday"))]);
        assert_eq!(times(&tuesday), [4.0, 6.0].map(Time::Scaled));
        assert_eq!(
            tuesday.document.project.workflow.origin.as_deref(),
            Some("rk3399")
        );
    }
}
