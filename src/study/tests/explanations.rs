//! Each claim in a step's sentence and verdicts, checked against that step's candidates.

use crate::algorithm::list::trace::{Bid, Choice, Prospect, Trace};
use crate::algorithm::method::Family;
use crate::algorithm::registry::ALGORITHMS;
use crate::algorithm::run::run_traced;
use crate::model::options::Target;
use crate::model::problem::Problem;
use crate::model::text::reliability;
use crate::study::{examples, explain, step_tables};
use crate::tests::instances::{instance, options, seeded, strictness, together};
use proptest::prelude::*;

/// Ties are broken within this much.
const SLACK: f64 = 1e-8;

type Figure = fn(&Prospect) -> f64;
const ENERGY: Figure = |prospect| prospect.energy;
const HAZARD: Figure = |prospect| prospect.hazard;
const FINISH: Figure = |prospect| prospect.finish;
const START: Figure = |prospect| prospect.start;
const SCORE: Figure = |prospect| prospect.score.unwrap();

fn at_most(value: f64, limit: f64) -> bool {
    value <= limit * (1.0 + SLACK)
}

struct Step<'a> {
    trace: &'a Trace,
    choice: &'a Choice,
    processors: usize,
    chosen: Vec<&'a Prospect>,
    /// Those that are reliable enough alone.
    safe: Vec<&'a Prospect>,
}

impl<'a> Step<'a> {
    fn new(trace: &'a Trace, choice: &'a Choice, processors: usize) -> Self {
        let on = |&host: &usize| {
            choice
                .prospects
                .iter()
                .find(|p| p.processor == host)
                .unwrap()
        };
        let allowance = choice.allowance.unwrap_or(f64::INFINITY);
        let is_safe = |prospect: &&Prospect| prospect.hazard <= allowance * (1.0 + 1e-9);
        Self {
            trace,
            choice,
            processors,
            chosen: choice.chosen.iter().map(on).collect(),
            safe: choice.prospects.iter().filter(is_safe).collect(),
        }
    }

    fn hazard_of_first(&self, copies: usize) -> f64 {
        together(&Vec::from_iter(
            self.chosen[..copies].iter().map(|p| p.hazard),
        ))
    }

    fn is_reached(&self) -> bool {
        at_most(
            self.hazard_of_first(self.chosen.len()),
            self.choice.allowance.unwrap(),
        )
    }

    fn needs_its_last_copy(&self) -> bool {
        !at_most(
            self.hazard_of_first(self.chosen.len() - 1),
            self.choice.allowance.unwrap() * (1.0 - 2.0 * SLACK),
        )
    }

    fn wins_among_safe(&self, figure: Figure) -> bool {
        let beats = |other: &&Prospect| at_most(figure(self.chosen[0]), figure(other) + SLACK);
        self.safe.contains(&self.chosen[0]) && self.safe.iter().all(beats)
    }

    /// Each copy is the best of those not yet taken.
    fn goes_in_order_of(&self, figure: Figure) -> bool {
        self.chosen.iter().enumerate().all(|(index, copy)| {
            let mut left = self
                .choice
                .prospects
                .iter()
                .filter(|p| !self.chosen[..index].contains(p));
            left.all(|other| at_most(figure(copy), figure(other)))
        })
    }

    fn beats_rivals(&self, beats: fn(&Prospect, &Bid) -> bool) -> bool {
        let rivals = &self.choice.rivals;
        !rivals.is_empty() && rivals.iter().all(|rival| beats(self.chosen[0], rival))
    }

    /// No path by mean times is longer than the one through the task.
    fn is_on_critical_path(&self) -> bool {
        let ranks = &self.trace.ranks;
        ranks
            .iter()
            .all(|&rank| at_most(rank, ranks[self.choice.task]))
    }

    /// The truth of each phrase that the sentence holds.
    fn claims(&self, sentence: &str) -> Vec<bool> {
        let (all, safe, copies) = (
            self.choice.prospects.len(),
            self.safe.len(),
            self.chosen.len(),
        );
        let counts_safe = |what: &str| sentence.contains(&format!("of the {safe} {what}"));
        let are_safest = || {
            self.safe
                .iter()
                .all(|p| at_most(p.hazard, self.chosen[0].hazard))
                && self.goes_in_order_of(HAZARD)
        };
        // An allowance that was raised to the least hazard is no proof of being reliable enough.
        let is_truly_safe = || {
            self.safe
                .iter()
                .any(|p| Some(p.hazard) != self.choice.allowance || p.frequency < 1.0)
        };
        let phrases: [(&str, &dyn Fn() -> bool); 23] = [
            ("the only processor", &|| {
                self.safe == self.chosen && copies == 1 && is_truly_safe()
            }),
            ("of all processors", &|| safe == self.processors),
            ("that can run it", &|| safe == all),
            ("that are reliable enough", &|| {
                counts_safe("processors") && is_truly_safe()
            }),
            ("most reliable processors", &|| {
                counts_safe("most") && are_safest()
            }),
            ("no risk to spare", &|| safe == 1 && are_safest()),
            ("takes the least energy", &|| self.wins_among_safe(ENERGY)),
            ("the most reliable", &|| self.goes_in_order_of(HAZARD)),
            ("finishes earliest", &|| self.goes_in_order_of(FINISH)),
            ("starts earliest", &|| self.goes_in_order_of(START)),
            ("can finish soonest", &|| {
                self.beats_rivals(|own, rival| at_most(own.finish, rival.finish))
            }),
            ("latest best finish", &|| {
                self.beats_rivals(|own, rival| at_most(rival.finish, own.finish))
            }),
            ("can start first", &|| {
                self.beats_rivals(|own, rival| at_most(own.start, rival.start))
            }),
            ("on the critical path", &|| self.is_on_critical_path()),
            ("with the lowest", &|| self.wins_among_safe(SCORE)),
            ("as slowly as", &|| self.is_reached()),
            ("cheapest", &|| self.goes_in_order_of(ENERGY)),
            ("most reliable first", &|| self.goes_in_order_of(HAZARD)),
            ("one copy is reliable enough", &|| {
                copies == 1 && self.is_reached()
            }),
            ("until together", &|| {
                self.is_reached() && self.needs_its_last_copy()
            }),
            ("reaches its target at", &|| self.is_reached()),
            ("everywhere it can run", &|| copies == all),
            ("falls short", &|| self.falls_short()),
        ];
        let said = phrases
            .iter()
            .filter(|(phrase, _)| sentence.contains(phrase));
        said.map(|(_, holds)| holds()).collect()
    }

    fn falls_short(&self) -> bool {
        self.hazard_of_first(self.chosen.len()) > self.choice.allowance.unwrap()
    }

    fn bears_out(&self, verdict: &str, prospect: &Prospect) -> bool {
        let no_better = |figure: Figure| at_most(figure(self.chosen[0]), figure(prospect) + SLACK);
        let Some(copy) = self.chosen.iter().position(|&chosen| chosen == prospect) else {
            return match verdict {
                "too risky" => !self.safe.contains(&prospect),
                "no cheaper" => no_better(ENERGY),
                "no more reliable" => no_better(HAZARD),
                "no earlier" => no_better(FINISH),
                "no earlier start" => no_better(START),
                "not the critical path's" => self.is_on_critical_path(),
                "no lower score" => no_better(SCORE),
                "not needed" => self.is_reached(),
                "above the energy level" => self
                    .chosen
                    .iter()
                    .all(|p| at_most(p.energy, prospect.energy)),
                _ => false,
            };
        };
        let together = reliability(self.hazard_of_first(copy + 1));
        verdict == "✓ chosen" && self.chosen.len() == 1
            || verdict == format!("✓ copy {}: together {together}", copy + 1)
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_explanation_is_true_of_its_candidates(instance in instance(8, 4), strictness in strictness()) {
        let workflow = instance.project().workflow;
        let problem = Problem::new(&workflow).unwrap();
        for about in ALGORITHMS.iter().filter(|about| about.family != Family::Own) {
            let (_, trace) = run_traced(&problem, &options(about.id, instance.target(strictness))).unwrap();
            for (index, choice) in trace.choices.iter().enumerate() {
                let step = Step::new(&trace, choice, instance.chips.len());
                let sentence = explain::sentence(&workflow, &trace, index + 1);
                let claims = step.claims(&sentence);
                prop_assert!(!claims.is_empty() && !claims.contains(&false), "{}: {sentence} {choice:?}", about.id);
                for prospect in &choice.prospects {
                    let verdict = explain::verdict(problem.regimes(), choice, prospect);
                    prop_assert!(step.bears_out(&verdict, prospect), "{}: {verdict} {choice:?}", about.id);
                    let is_named = sentence.contains(&format!("P{}", prospect.processor));
                    prop_assert!(is_named == step.chosen.contains(&prospect) || sentence.contains("everywhere"), "{sentence}");
                }
            }
        }
    }
}

/// The rows of one of an algorithm's steps on the HEFT example, with the headings first.
fn step_on_heft_example(algorithm: &str, step: usize) -> Vec<String> {
    let workflow = examples::heft().workflow;
    let problem = Problem::new(&workflow).unwrap();
    let (_, trace) = run_traced(&problem, &options(algorithm, Target::Eta(0.5))).unwrap();
    let (table, _) = step_tables::of_step(&workflow, problem.regimes(), &trace, step);
    table.csv().lines().map(String::from).collect()
}

/// T1 ends at 9 on P3. T2 to T6 then have their data at 9 there, and at 27, 21, 18, 20 and 23 elsewhere.
#[test]
fn a_step_that_picks_a_task_lists_the_others_on_their_best_processors() {
    assert_eq!(
        step_on_heft_example("minmin", 2),
        [
            "task,processor,start,finish,verdict",
            "T6,P1,23,36,no earlier",
            "T6,P2,23,39,no earlier",
            "T6,P3,9,18,✓ chosen",
            "T5,P3,9,19,waits",
            "T4,P2,18,26,waits",
            "T2,P3,9,27,waits",
            "T3,P3,9,28,waits",
        ]
    );
    // By medians, the longest way is T1, T2, T9, T10: 14 + 18 + 18 + 16 = 66. On P3, T1 gains 14 − 9.
    assert_eq!(
        step_on_heft_example("dls", 1),
        [
            "task,processor,start,finish,dynamic_level,verdict",
            "T1,P1,0,14,66,no earlier",
            "T1,P2,0,16,64,no earlier",
            "T1,P3,0,9,71,✓ chosen",
        ]
    );
}

#[test]
fn the_first_steps_of_cpop_and_peft_show_what_their_ranks_come_from() {
    let rows = step_on_heft_example("cpop", 0);
    let critical = rows.iter().filter(|row| row.contains('✓'));
    assert_eq!(
        Vec::from_iter(critical.map(|row| row.split(',').next().unwrap())),
        ["T1", "T2", "T9", "T10"]
    );
    // T10 takes 21, 7 and 16, and T9's edge to it 13. So after T9, P1 does best to send it to P2.
    assert!(
        step_on_heft_example("peft", 0)
            .iter()
            .any(|row| row.starts_with("T9,\"20, 7, 16\""))
    );
}
