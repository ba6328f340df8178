//! Short guided examples. A test checks every figure in their text.

use super::examples;
use crate::format::view::{Tab, View};
use crate::model::options::{Options, Target};
use crate::model::project::Project;
use crate::model::recovery::Recovery;

pub struct Lesson {
    /// Stored in links.
    pub id: &'static str,
    pub title: &'static str,
    pub text: &'static str,
    pub exercise: &'static str,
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
        text: "Slowing down cuts the energy from 172.8 to 119.4. But static power is paid for as long as a task \
               runs, so below its cheapest frequency (0.52 on the Little core) slower costs more. Nothing runs below it, which is why \
               the reliability is 0.9325 when only 0.9 was asked for.",
        exercise: "Set the Little core's static power to 0, and watch its cheapest frequency fall to its lowest.",
        algorithm: "mert",
        example: examples::drone,
        target: Target::Reliability(0.9),
        tuning: None,
        tab: Tab::Platform,
    },
    Lesson {
        id: "nine",
        title: "What one more nine costs",
        text: "Each nine makes failure ten times rarer. The least energy is 134.6 at 0.99, 187.6 at 0.999 and \
               290.7 at 0.9999. The third nine is bought mostly with speed, and the fourth with replicas.",
        exercise: "Drag the target to the right, and watch the bars grow taller and then multiply.",
        algorithm: "frontier",
        example: examples::drone,
        target: Target::Reliability(0.99),
        tuning: None,
        tab: Tab::Schedule,
    },
    Lesson {
        id: "replicas",
        title: "When replicas become necessary",
        text: "With each task on its safest processor at full speed, the reliability is 0.999474. One \
               copy can do no better, so for 0.9995 EAFTS runs 17 copies of the 10 tasks. A task is lost only if \
               all its copies fail.",
        exercise: "One copy has failed, and the green one saves its task. Click that one to fail it too.",
        algorithm: "eafts",
        example: examples::drone,
        target: Target::Reliability(0.9995),
        tuning: None,
        tab: Tab::Faults,
    },
    Lesson {
        id: "ell",
        title: "How MERT trades time for energy",
        text: "MERT places the ℓ tasks that wait longest for time, and α weighs an early finish against a short \
               run. With ℓ = 10 and α = 1 the makespan is 68.47 for an energy of 180.4. With ℓ = 0 every task \
               goes where it is cheapest: 113.6 for 166.8.",
        exercise: "Step through the scores. Then set ℓ to 0 under Advanced, and clear both fields to let the sweep choose.",
        algorithm: "mert",
        example: examples::drone,
        target: Target::Reliability(0.998),
        tuning: Some((10, 1.0)),
        tab: Tab::Steps,
    },
    Lesson {
        id: "optimum",
        title: "How far a heuristic is from the optimum",
        text: "At 0.999 MERT takes 213.6. A price on risk proves that no schedule takes much under 187.6, which \
               Frontier reaches with 11 copies, so MERT is at most 13.9% from optimal.",
        exercise: "Loosen the target to 0.99, and see most of the gap close.",
        algorithm: "mert",
        example: examples::drone,
        target: Target::Reliability(0.999),
        tuning: None,
        tab: Tab::Compare,
    },
    Lesson {
        id: "safety",
        title: "What a tighter safety limit costs",
        text: "A camera runs at 30 Hz on an RK3399. At 1e-5 failures an hour a frame takes 7.239 mJ, with the little \
               cores at 1008 MHz. At 3e-6 they need 1416 MHz, where faults are rarer: 9.379 mJ. At 1e-6 it takes 7 \
               replicas and 12.77 mJ. At ASIL D all 9 tasks run twice, for 14.91 mJ, and both clocks fall to 816 MHz. \
               The fault rates are assumed.",
        exercise: "Choose ASIL D under Named limit, and watch the clocks beside the lanes. Then shorten the period until it cannot be met.",
        algorithm: "frontier",
        example: examples::camera,
        target: Target::FailuresPerHour(1e-5),
        tuning: None,
        tab: Tab::Schedule,
    },
    Lesson {
        id: "pipelining",
        title: "Why pipelining saves energy",
        text: "A frame comes every 20 ms and goes through four stages. To finish within one period, the stages must \
               run one after another on a big core at 1800 MHz, for 20.91 mJ a frame. Here a frame may take 60 ms, so \
               three are under way at once, and each stage has a little core at 1200 MHz to itself. The same 50 frames a second \
               take 7.031 mJ each. A bar marked +1 or +2 works on a frame that came one or two periods before.",
        exercise: "Set the Deadline to 40, and then to 20, and watch the clocks and the energy rise as the overlap goes.",
        algorithm: "frontier",
        example: examples::video,
        target: Target::FailuresPerHour(1e-4),
        tuning: None,
        tab: Tab::Schedule,
    },
    Lesson {
        id: "backups",
        title: "When backups turn into replicas",
        text: "At ASIL D all 9 tasks need a second copy: as replicas they take 14.91 mJ a frame. A backup, drawn in outline, \
               runs only if the copy before it fails. The period has room for 8 backups, and a frame takes 9.738 mJ. A deadline \
               of 18 ms leaves room for 4, at 20.5 mJ, and one of 14 ms for 3, at 29.76 mJ.",
        exercise: "Set the Deadline to 18, and then to 14, and watch the outlines turn into hatched bars.",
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
