//! Short guided examples. A test checks every figure in their text.

use super::examples;
use crate::format::view::{Tab, View};
use crate::model::options::{Options, Target};
use crate::model::project::Project;
use crate::model::recovery::Recovery;

/// A button's label, and what it changes.
pub type Variant = (&'static str, fn(&mut Options));

pub struct Lesson {
    /// Stored in links.
    pub id: &'static str,
    pub title: &'static str,
    /// For the list of lessons.
    pub summary: &'static str,
    pub text: &'static str,
    /// It names only controls that a presentation shows, and its own `variants`.
    pub exercise: &'static str,
    pub variants: &'static [Variant],
    algorithm: &'static str,
    example: fn() -> Project,
    target: Target,
    /// ℓ and α.
    tuning: Option<(usize, f64)>,
    tab: Tab,
}

pub const LESSONS: [Lesson; 8] = [
    Lesson {
        id: "slower",
        title: "Why slower is not always cheaper",
        summary: "Every processor has a frequency below which a task takes more energy, and not less.",
        text: "Slowing down cuts the energy from 172.8 mJ to 119.4 mJ. But static power is paid for as long as a task \
               runs, so below its cheapest frequency (0.52 on the Little core) slower costs more. Nothing runs below it, which is why \
               the reliability is 0.9325 when only 0.9 was asked for.",
        exercise: "Set the Little core's static power to 0, and watch its cheapest frequency fall to its lowest.",
        variants: &[],
        algorithm: "mert",
        example: examples::drone,
        target: Target::Reliability(0.9),
        tuning: None,
        tab: Tab::Platform,
    },
    Lesson {
        id: "nine",
        title: "What one more nine costs",
        summary: "Reliability is bought first with speed, and then with replicas.",
        text: "Each nine makes failure ten times rarer. The least energy is 134.6 mJ at 0.99, 187.6 mJ at 0.999 and \
               290.7 mJ at 0.9999. The third nine is bought mostly with speed, and the fourth with replicas.",
        exercise: "Drag the target to the right, and watch the bars grow taller and then multiply.",
        variants: &[],
        algorithm: "frontier",
        example: examples::drone,
        target: Target::Reliability(0.99),
        tuning: None,
        tab: Tab::Schedule,
    },
    Lesson {
        id: "replicas",
        title: "When replicas become necessary",
        summary: "Fail a copy of a task, and see another one save the workflow.",
        text: "With each task on its safest processor at full speed, the reliability is 0.999474. One \
               copy can do no better, so for 0.9995 EAFTS runs 17 copies of the 10 tasks. A task is lost only if \
               all its copies fail.",
        exercise: "One copy has failed, and the green one saves its task. Click that one to fail it too.",
        variants: &[],
        algorithm: "eafts",
        example: examples::drone,
        target: Target::Reliability(0.9995),
        tuning: None,
        tab: Tab::Faults,
    },
    Lesson {
        id: "ell",
        title: "How MERT trades time for energy",
        summary: "Follow the scheduler of Tekawade and Banerjee, one task at a time.",
        text: "MERT places the ℓ tasks that wait longest for time, and α weighs an early finish against a short \
               run. With ℓ = 10 and α = 1 the makespan is 68.47 ms for an energy of 180.4 mJ. With ℓ = 0 every task \
               goes where it is cheapest: 113.6 ms for 166.8 mJ.",
        exercise: "Step through the scores, and then compare these:",
        variants: &[
            ("ℓ = 10", |options| {
                (options.ell, options.alpha) = (Some(10), Some(1.0))
            }),
            ("ℓ = 0", |options| {
                (options.ell, options.alpha) = (Some(0), Some(1.0))
            }),
            ("Let MERT choose", |options| {
                (options.ell, options.alpha) = (None, None)
            }),
        ],
        algorithm: "mert",
        example: examples::drone,
        target: Target::Reliability(0.998),
        tuning: Some((10, 1.0)),
        tab: Tab::Steps,
    },
    Lesson {
        id: "optimum",
        title: "How far a heuristic is from the optimum",
        summary: "A proved lower bound shows how much any algorithm could still save.",
        text: "At 0.999 MERT takes 213.6 mJ. A lower bound proves that no schedule takes much under 187.6 mJ, which \
               Frontier reaches with 11 copies, so MERT is at most 13.9% from optimal.",
        exercise: "Loosen the target to 0.99, and see most of the gap close.",
        variants: &[],
        algorithm: "mert",
        example: examples::drone,
        target: Target::Reliability(0.999),
        tuning: None,
        tab: Tab::Compare,
    },
    Lesson {
        id: "safety",
        title: "What a tighter safety limit costs",
        summary: "Take a camera on a real chip up to the strictest limit for cars.",
        text: "A camera runs at 30 Hz on an RK3399. At 1e-5 failures an hour a frame takes 7.239 mJ, with the little \
               cores at 1008 MHz. At 3e-6 they need 1416 MHz, where faults are rarer: 9.379 mJ. At 1e-6 it takes 7 \
               replicas and 12.77 mJ. At ASIL D all 9 tasks run twice, for 14.91 mJ, and both clocks fall to 816 MHz. \
               The fault rates are assumed.",
        exercise: "Set Failures per hour to 1e-8, which is ASIL D, and watch the clocks beside the lanes. Then shorten the Deadline until it cannot be met.",
        variants: &[],
        algorithm: "frontier",
        example: examples::camera,
        target: Target::FailuresPerHour(1e-5),
        tuning: None,
        tab: Tab::Schedule,
    },
    Lesson {
        id: "pipelining",
        title: "Why pipelining saves energy",
        summary: "Frames that overlap can run on slower cores, at the same rate.",
        text: "A frame comes every 20 ms and goes through four stages. To finish within one period, the stages must \
               run one after another on a big core at 1800 MHz, for 20.91 mJ a frame. Here a frame may take 60 ms, so \
               three are under way at once, and each stage has a little core at 1200 MHz to itself. The same 50 frames a second \
               take 7.031 mJ each. A bar marked +1 or +2 works on a frame that came one or two periods before.",
        exercise: "Set the Deadline to 40, and then to 20, and watch the clocks and the energy rise as the overlap goes.",
        variants: &[],
        algorithm: "frontier",
        example: examples::video,
        target: Target::FailuresPerHour(1e-4),
        tuning: None,
        tab: Tab::Schedule,
    },
    Lesson {
        id: "backups",
        title: "When backups turn into replicas",
        summary: "A backup is nearly free until the deadline leaves it no time.",
        text: "At ASIL D all 9 tasks need a second copy: as replicas they take 14.91 mJ a frame. A backup, drawn in outline, \
               runs only if the copy before it fails. The period has room for 8 backups, and a frame takes 9.738 mJ. A deadline \
               of 18 ms leaves room for 4, at 20.5 mJ, and one of 14 ms for 3, at 29.76 mJ.",
        exercise: "Set the Deadline to 18, and then to 14, and watch the outlines turn into hatched bars.",
        variants: &[],
        algorithm: "frontier",
        example: camera_with_backups,
        target: Target::FailuresPerHour(1e-8),
        tuning: None,
        tab: Tab::Schedule,
    },
];

fn camera_with_backups() -> Project {
    let mut camera = examples::camera();
    camera.options.recovery = Some(Recovery::Standby);
    camera
}

pub fn find(id: &str) -> Option<&'static Lesson> {
    LESSONS.iter().find(|lesson| lesson.id == id)
}

impl Lesson {
    pub fn prepare(&self) -> (Project, View) {
        let (ell, alpha) = self.tuning.unzip();
        let example = (self.example)();
        let options = Options {
            ell,
            alpha,
            recovery: example.options.recovery,
            ..Options::of(self.algorithm, self.target)
        };
        (
            Project { options, ..example },
            View {
                tab: self.tab,
                lesson: Some(self.id.into()),
                ..View::default()
            },
        )
    }
}
