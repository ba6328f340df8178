//! Random projects go through random platforms and units, are saved and reloaded between, and come back.

use super::first_transfer;
use super::platforms::{board, chip_edit, run_on, run_on_platform};
use super::reading::{choice, imported, read_again};
use super::{Action, State, after, open};
use crate::format::import::assumptions::Assumptions;
use crate::format::view::View;
use crate::format::{link, platforms};
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::options::{Limit, Options};
use crate::model::project::Project;
use crate::model::random::Random;
use crate::model::task::Time;
use crate::model::time_unit::TimeUnit;
use crate::tests::instances::seed;
use std::sync::Arc;

const HEADINGS: [&[&str]; 5] = [
    &["time"],
    &["P1", "P2", "P3"],
    &["cpu", "gpu"],
    &["A55", "A76", "NPU"],
    &["big", "little", "dsp"],
];
const UNITS: [&str; 6] = ["", "", " (us)", " (s)", " (min)", " (ns)"];
const MEGABYTES: f64 = 37.0;

fn pick<T: Clone>(random: &mut Random, items: &[T]) -> T {
    items[random.below(items.len())].clone()
}

/// A chain, whose edges may have sizes.
fn random_project(random: &mut Random) -> (State, bool) {
    let (kinds, unit) = (pick(random, &HEADINGS), pick(random, &UNITS));
    let headings = Vec::from_iter(kinds.iter().map(|kind| format!("{kind}{unit}")));
    let (count, has_sizes) = (2 + random.below(5), random.below(2) == 0);
    let mut text = format!("task,{}\n", headings.join(","));
    for task in 0..count {
        let cell = |kind| match random.below(5) {
            0 if kind > 0 => "-".into(),
            _ => format!("{:.2}", random.between(1.0, 90.0)),
        };
        text += &format!(
            "t{task},{}\n",
            Vec::from_iter((0..kinds.len()).map(cell)).join(",")
        );
    }
    text += if has_sizes {
        "\nfrom,to,size (MB)\n"
    } else {
        "\nfrom,to,transfer\n"
    };
    text.extend((1..count).map(|task| format!("t{},t{task},{MEGABYTES}\n", task - 1)));
    let as_processor = |heading| choice(&format!("{heading}=processor"));
    let assumptions = Assumptions {
        heterogeneity: pick(random, &[0.0, 0.8]),
        choices: headings
            .iter()
            .filter(|_| kinds.len() > 1)
            .map(as_processor)
            .collect(),
        ..Assumptions::default()
    };
    let edit = Edit::SetTimes {
        task: random.below(count),
        processor: 0,
        rows: vec![vec![Some(9.0)]],
    };
    let options = Options {
        algorithm: Some("mert".into()),
        limit: Limit::of(
            pick(random, &[None, Some(1e9)]),
            pick(random, &[None, Some(777.7)]),
        ),
        ..Options::default()
    };
    let period = chip_edit(ChipEdit::period(5000.0));
    let changes = [Action::Edit(edit), Action::SetOptions(options), period];
    (after(&imported(&text, assumptions), changes), has_sizes)
}

fn reloaded(state: &State, as_link: bool) -> State {
    let project = &state.document.project;
    let stored = if as_link {
        link::encode(project, &View::default())
    } else {
        project.to_json()
    };
    let read = Project::read(stored.as_bytes()).unwrap();
    assert_eq!(read, *project);
    after(&State::default(), [open(read)])
}

/// An answer that would leave a task nowhere to run is refused, and then the change is given up.
fn answer_at_random(state: &mut State, random: &mut Random) {
    while let Some(pending) = state.pending.clone() {
        let (_, answer) = pick(random, &pending.question.answers);
        if state.reduce(Action::Answer(Some(answer))).is_err() {
            state.reduce(Action::Answer(None)).unwrap();
        }
    }
}

#[test]
fn any_journey_through_platforms_and_units_leads_back_to_the_same_schedule() {
    let (random, mut moves) = (&mut Random::new(seed()), 0);
    for journey in 0..200 {
        let (start, has_sizes) = random_project(random);
        let (mut state, original) = (start.clone(), &start.document.project);
        let mut is_unit_named = false;
        for _ in 0..6 {
            let workflow = state.document.project.workflow.clone();
            let is_offered =
                |unit: &TimeUnit| workflow.clusters.is_empty() || *unit == unit.on_chip();
            let units = Vec::from_iter(TimeUnit::all().filter(is_offered));
            let step = match random.below(4) {
                0 => chip_edit(ChipEdit::SetTimeUnit(Some(pick(random, &units)))),
                1 => run_on_platform(board()),
                _ => run_on(pick(random, &platforms::ids())),
            };
            let is_on_converted = workflow.converted_from.is_some();
            let is_naming = matches!(step, Action::Edit(_));
            is_unit_named |= is_naming;
            state.reduce(step).unwrap();
            answer_at_random(&mut state, random);
            state = reloaded(&state, random.below(2) == 0);
            let now = state.document.project.workflow.clone();
            moves += usize::from(now.processors != workflow.processors);
            if has_sizes {
                let seconds = first_transfer(&now) * now.units.time.unwrap().seconds();
                assert!(
                    (seconds / (MEGABYTES / 125.0) - 1.0).abs() < 1e-9,
                    "journey {journey}"
                );
            }
            // Those numbers are no longer the file's, so only this chip can take the new name back.
            if is_naming && is_on_converted {
                state
                    .reduce(chip_edit(ChipEdit::SetTimeUnit(workflow.units.time)))
                    .unwrap();
            }
        }
        state
            .reduce(run_on_platform(original.workflow.platform()))
            .unwrap();
        assert!(state.pending.is_none(), "journey {journey}");
        if is_unit_named {
            state
                .reduce(chip_edit(ChipEdit::SetTimeUnit(
                    original.workflow.units.time,
                )))
                .unwrap();
        }
        let schedule =
            |project: &Project| crate::schedule(project, &Options::default()).unwrap().slots;
        let mut back = state.document.project;
        assert_eq!(schedule(&back), schedule(original), "journey {journey}");
        // All that remains of the journey is the board, on offer, and that the unit has been named.
        let workflow = Arc::make_mut(&mut back.workflow);
        assert!(workflow.kept.iter().all(|kept| kept.is_same_as(&board())));
        workflow.kept.clear();
        workflow.tasks.iter_mut().for_each(|task| task.kept.clear());
        workflow.is_time_unit_assumed |= is_unit_named && original.workflow.is_time_unit_assumed;
        assert_eq!(back, *original, "journey {journey}");
    }
    assert!(moves > 500, "only {moves} changes of platform were made");
}

/// The last task and the edge are never edited, so they must follow each reading. What was typed must stay.
#[test]
fn a_new_reading_takes_effect_after_any_edits_and_changes_of_platform() {
    let text =
        "task,time,worst,P1,P2\na,4,5,1,2\nb,6,8,3,4\nc,7,9,20,30\n\nfrom,to,size (MB)\nb,c,250\n";
    let readings = [
        (&["time=time"][..], 7.0),
        (&["worst=time"], 9.0),
        (&["P1=processor", "P2=processor"], 20.0),
    ];
    let assuming = |fields: &[&str], bandwidth, chip| Assumptions {
        choices: fields.iter().map(|field| choice(field)).collect(),
        megabytes_per_second: bandwidth,
        platform: chip,
        ..Assumptions::default()
    };
    let random = &mut Random::new(seed());
    for journey in 0..300 {
        let chip = pick(
            random,
            &[None, platforms::named("rk3399", None).unwrap().ok()],
        );
        let mut state = imported(text, assuming(readings[0].0, 125.0, chip.clone()));
        for _ in 0..3 {
            for _ in 0..random.below(4) {
                let (task, processor) = (random.below(2), random.below(2));
                let step = match random.below(7) {
                    0 => Action::Edit(Edit::SetTimes {
                        task,
                        processor,
                        rows: vec![vec![Some(55.0)]],
                    }),
                    1 => Action::Edit(Edit::SetTime(task, Time::Scaled(44.0))),
                    2 => chip_edit(ChipEdit::SetTimeUnit(Some(pick(
                        random,
                        &[TimeUnit::Second, TimeUnit::Microsecond],
                    )))),
                    3 => {
                        let count = state.document.project.workflow.processors.len();
                        Action::Edit(Edit::SetTime(
                            task,
                            Time::Each(vec![Some(33.0); count].into()),
                        ))
                    }
                    _ => run_on(pick(random, &["rk3588", "juno-r0", "identical"])),
                };
                state.reduce(step).unwrap();
                answer_at_random(&mut state, random);
            }
            let ((fields, shortest), bandwidth) =
                (pick(random, &readings), pick(random, &[25.0, 50.0]));
            let before = state.document.project.workflow.clone();
            state
                .reduce(read_again(text, assuming(fields, bandwidth, chip.clone())))
                .unwrap();
            answer_at_random(&mut state, random);
            let now = reloaded(&state, false).document.project.workflow;
            let mut lists = now
                .tasks
                .iter()
                .flat_map(|task| task.kept.iter().map(|kept| &kept.time).chain([&task.time]));
            assert!(
                lists.all(|time| *time != Time::Scaled(0.0)),
                "journey {journey}"
            );
            for task in 0..2 {
                for typed in [33.0, 44.0, 55.0] {
                    let was_stated = |k| {
                        before.tasks[task].provenance.is_stated_on(k)
                            && before.time(task, k) == Some(typed)
                    };
                    if before.processors == now.processors
                        && let Some(k) = (0..now.processors.len()).find(|&k| was_stated(k))
                    {
                        assert_eq!(now.time(task, k), Some(typed), "journey {journey}");
                    }
                }
            }
            let top_speed = now.speeds().into_iter().fold(1.0, f64::max);
            let least = now.times(2).flatten().fold(f64::INFINITY, f64::min);
            assert!(
                [least, least * top_speed]
                    .iter()
                    .any(|time| (time - shortest).abs() < 1e-9),
                "journey {journey}: {least}"
            );
            let seconds = first_transfer(&now) * now.units.time.unwrap().seconds();
            assert!(
                (seconds * bandwidth - 250.0).abs() < 1e-6,
                "journey {journey}"
            );
            assert_eq!(
                (&now.clusters, now.units),
                (&before.clusters, before.units),
                "journey {journey}"
            );
        }
    }
}
