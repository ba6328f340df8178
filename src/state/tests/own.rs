//! The user's own schedule, and exercises.

use super::{after, open};
use crate::format::view::{Tab, View};
use crate::model::edit::{Document, Edit};
use crate::model::given::GivenSchedule;
use crate::model::options::Options;
use crate::model::project::{Point, Project};
use crate::model::task::Time;
use crate::state::State;
use crate::state::action::Action;
use crate::study::examples;
use crate::study::exercise::Brief;
use std::sync::Arc;

fn opened(project: Project) -> State {
    let layout = Arc::new(vec![Point::default(); project.workflow.tasks.len()]);
    let mut state = State::default();
    let action = Action::Opened {
        document: Document { project, layout },
        view: Box::default(),
        import: None,
        is_own: false,
        has_own_processors: false,
    };
    state.reduce(action).unwrap();
    state
}

#[test]
fn only_an_edit_to_times_or_edges_outdates_a_schedule_until_it_is_undone() {
    let is_outdated = |state: &State| {
        let project = &state.document.project;
        project
            .schedule
            .as_ref()
            .unwrap()
            .is_outdated_by(&project.workflow)
    };
    let mut state = opened(examples::heft());
    let schedule = GivenSchedule::of(
        String::new(),
        &state.document.project.workflow,
        &Default::default(),
    );
    state.reduce(Action::SetSchedule(Some(schedule))).unwrap();
    for (edit, outdates) in [
        (Edit::RenameTask(0, "First".into()), false),
        (Edit::RenameProcessor(0, "Big".into()), false),
        (Edit::SetParameter(0, 0, 0.5), false),
        (Edit::SetTime(0, Time::Scaled(14.0)), true),
        (Edit::SetEdgeTime(0, 19.0), true),
        (Edit::AddEdge(1, 2), true),
        (Edit::DeleteEdge(3), true),
        (Edit::DeleteTasks(vec![9]), true),
        (Edit::DeleteProcessor(1), true),
    ] {
        state.reduce(Action::Edit(edit.clone())).unwrap();
        assert_eq!(is_outdated(&state), outdates, "{edit:?}");
        state.reduce(Action::Undo).unwrap();
        assert!(!is_outdated(&state));
    }
}

#[test]
fn an_exercise_keeps_its_graph_and_goal_and_opens_where_no_answer_shows() {
    let brief = Brief {
        deadline: Some(80.0),
        ..Brief::default()
    };
    let (exercise, _) = brief.set_on(&examples::heft(), None);
    let mut state = opened(exercise.clone());
    assert_eq!(state.view.tab, Tab::Own);
    let easier = || Action::SetOptions(Options::default());
    for action in [
        Action::Edit(Edit::SetEdgeTime(0, 0.0)),
        Action::Carry(super::Change::Paste(examples::drone())),
        easier(),
    ] {
        assert!(state.reduce(action).is_err());
    }
    assert_eq!(state.document.project, exercise);
    state
        .reduce(Action::SetOptions(exercise.options.request_of("peft")))
        .unwrap();

    for (shows_answers, tab) in [(false, Tab::Own), (true, Tab::Compare)] {
        let view = View {
            tab: Tab::Compare,
            shows_answers,
            ..View::default()
        };
        state.reduce(Action::SetView(view)).unwrap();
        assert_eq!(state.view.tab, tab);
    }
    state.reduce(Action::LeaveExercise).unwrap();
    state.reduce(easier()).unwrap();
}

#[test]
fn checking_a_schedule_keeps_the_students_name_unless_it_is_anothers_hand_in() {
    use crate::format::written::{Layout, Written};
    let named = |name: &str| GivenSchedule {
        name: name.into(),
        ..GivenSchedule::default()
    };
    let mut exercise = examples::heft();
    (exercise.exercise, exercise.schedule) = (Some(Default::default()), Some(named("Ada").into()));
    for (layout, name, expected) in [
        (Layout::Table, "", "Ada"),
        (Layout::Result, "heft", "Ada"),
        (Layout::Project, "Bo", "Bo"),
    ] {
        let written = Written {
            layout,
            schedule: named(name),
            ..Written::default()
        };
        let state = after(
            &State::default(),
            [
                open(exercise.clone()),
                Action::OpenedSchedule(written.into()),
            ],
        );
        assert_eq!(state.document.project.schedule.unwrap().name, expected);
    }
}

#[test]
fn marking_shows_each_answer_and_leaves_the_exercise_alone() {
    use crate::format::written::{Submission, Written};
    use crate::model::limits;
    let answer = |name: &str| {
        let mut written = Written::default();
        written.schedule.name = name.into();
        Submission {
            source: "class.txt".into(),
            written: Ok(written),
        }
    };
    let (exercise, _) = Brief::default().set_on(&examples::heft(), None);
    let marking = View {
        tab: Tab::Marking,
        ..View::default()
    };
    let shown = |state: &State| state.own_schedule().map(|schedule| schedule.name.clone());
    let first = [
        Action::AddSubmissions(vec![answer("Ada"), answer("Bo")]),
        Action::SetView(marking),
    ];
    let mut state = after(&opened(exercise.clone()), first);
    assert_eq!(shown(&state).unwrap(), "Ada");
    state
        .reduce(Action::AddSubmissions(vec![answer("Bo"), answer("Cy")]))
        .unwrap();
    assert_eq!(
        (shown(&state).unwrap(), state.marking.submissions.len()),
        ("Cy".into(), 3)
    );
    let crowd = vec![answer("Di"); limits::ANSWERS.most - 2];
    assert!(state.reduce(Action::AddSubmissions(crowd)).is_err());
    assert_eq!(state.marking.submissions.len(), 3);

    let at_the_lanes = after(&state, [Action::SetView(View::default())]);
    assert_eq!(shown(&at_the_lanes), None);
    assert!(state.document.project == exercise && state.edited_at.is_none());
}
