//! The workflows that the page offers.

use crate::format::notes::Notes;
use crate::format::platforms::presets;
use crate::format::{json, project_file};
use crate::model::generate::recipe::{Recipe, Shape};
use crate::model::graph::Edge;
use crate::model::options::Target;
use crate::model::processor::Processor;
use crate::model::project::Project;
use crate::model::task::{Task, Time};
use crate::model::time_unit::TimeUnit;
use crate::model::units::{Prefix, Units};
use crate::model::workflow::Workflow;
use std::sync::Arc;

pub struct Example {
    pub title: &'static str,
    pub project: fn() -> Project,
}

/// The page opens on the first.
pub const EXAMPLES: [Example; 6] = [
    Example {
        title: "Drone flight control, 10 tasks",
        project: drone,
    },
    Example {
        title: "Camera pipeline on the RK3399 at 30 Hz, 9 tasks",
        project: camera,
    },
    Example {
        title: "A whole drone at three rates, with an NPU, 8 tasks",
        project: whole_drone,
    },
    Example {
        title: "The HEFT example, 10 tasks",
        project: heft,
    },
    Example {
        title: "Fast Fourier transform, 223 tasks",
        project: || from_paper(Shape::Fft),
    },
    Example {
        title: "Gaussian elimination, 209 tasks",
        project: || from_paper(Shape::Gauss),
    },
];

fn from_paper(shape: Shape) -> Project {
    Project::from_recipe(Recipe::standard(shape, 1))
        .expect("the paper's sizes are within the limits")
}

/// From `P`, `c`, `α`, `λ` and `d`.
fn processor((id, parameters): (&str, [f64; 5])) -> Processor {
    let [
        static_power,
        capacitance,
        exponent,
        fault_rate,
        fault_sensitivity,
    ] = parameters;
    Processor {
        static_power,
        capacitance,
        exponent,
        fault_rate,
        fault_sensitivity,
        ..Processor::typical(id.into())
    }
}

/// A time of 0 stands for "cannot run there", and edges count tasks from 1.
fn project<const M: usize>(
    name: &str,
    target: f64,
    processors: [(&str, [f64; 5]); M],
    tasks: &[(&str, [u8; M])],
    edges: &[(u8, u8, u8)],
) -> Project {
    let times = |times: &[u8; M]| {
        Time::Each(
            times
                .iter()
                .map(|&time| (time > 0).then_some(time.into()))
                .collect(),
        )
    };
    let edge = |&(from, to, time): &(u8, u8, u8)| {
        Edge::new(usize::from(from - 1), usize::from(to - 1), time.into())
    };
    let workflow = Workflow {
        processors: processors.map(processor).into(),
        tasks: tasks
            .iter()
            .map(|(id, row)| Task::new(*id, times(row)))
            .collect(),
        edges: edges.iter().map(edge).collect(),
        ..Workflow::default()
    };
    let mut project = Project::new(name, workflow);
    project.options.target = Some(Target::Reliability(target));
    project
}

const THREE_PROCESSORS: [(&str, [f64; 5]); 3] = [
    ("P1", [0.45, 1.2, 2.9, 1.5e-4, 2.0]),
    ("P2", [0.7, 0.9, 2.7, 1e-4, 1.4]),
    ("P3", [0.4, 0.85, 2.8, 4e-4, 2.4]),
];

pub fn blank() -> Project {
    let mut project = project("Untitled", 1.0, THREE_PROCESSORS, &[], &[]);
    project.options.target = None;
    for processor in &mut Arc::make_mut(&mut project.workflow).processors {
        processor.fault_rate_assumed = true;
    }
    project
}

/// The graph and times are those of Topcuoglu, Hariri and Wu's HEFT example.
#[rustfmt::skip]
pub fn heft() -> Project {
    project("HEFT example", 0.95, THREE_PROCESSORS, &[
        ("T1", [14, 16, 9]), ("T2", [13, 19, 18]), ("T3", [11, 13, 19]), ("T4", [13, 8, 17]), ("T5", [12, 13, 10]),
        ("T6", [13, 16, 9]), ("T7", [7, 15, 11]), ("T8", [5, 11, 14]), ("T9", [18, 12, 20]), ("T10", [21, 7, 16]),
    ], &[
        (1, 2, 18), (1, 3, 12), (1, 4, 9), (1, 5, 11), (1, 6, 14), (2, 8, 19), (2, 9, 16), (3, 7, 23),
        (4, 8, 27), (4, 9, 23), (5, 9, 13), (6, 8, 15), (7, 10, 17), (8, 10, 11), (9, 10, 13),
    ])
}

/// One cycle of an imagined flight controller, in ms and W.
#[rustfmt::skip]
pub fn drone() -> Project {
    let mut project = project("Drone flight control", 0.998, [
        ("Big core", [0.6, 1.3, 2.9, 8e-6, 1.8]),
        ("Little core", [0.2, 0.7, 2.8, 1e-5, 2.0]),
        ("Signal core", [0.3, 1.0, 2.8, 1.2e-5, 2.0]),
        ("Safety core", [0.55, 1.0, 2.7, 2e-6, 1.2]),
    ], &[
        ("Camera", [14, 30, 12, 32]), ("GPS", [10, 12, 0, 13]), ("Gyro", [10, 11, 14, 12]),
        ("Obstacles", [24, 60, 20, 0]), ("Position", [12, 17, 19, 18]), ("Attitude", [14, 24, 18, 15]),
        ("Plan path", [16, 40, 34, 36]), ("Telemetry", [12, 14, 20, 19]), ("Stabilise", [12, 20, 18, 12]),
        ("Motors", [11, 14, 0, 10]),
    ], &[
        (1, 4, 8), (2, 5, 3), (3, 5, 2), (3, 6, 2), (4, 7, 4), (5, 7, 2), (5, 8, 3), (6, 9, 2), (7, 10, 2), (9, 10, 2),
    ]);
    Arc::make_mut(&mut project.workflow).units = Units { time: Some(TimeUnit::Millisecond), power: Some(Prefix::One) };
    project
}

/// One frame of an imagined driver-assistance camera. Times are in ms on a Cortex-A72 at 1800 MHz.
#[rustfmt::skip]
pub fn camera() -> Project {
    const TASKS: [(&str, f64); 9] = [
        ("Capture", 0.8), ("Denoise", 2.0), ("Exposure", 0.9), ("Lanes", 3.2), ("Vehicles", 5.5), ("Signs", 2.6),
        ("Track", 1.5), ("Record", 2.4), ("Warn", 0.6),
    ];
    const EDGES: [(usize, usize, f64); 10] = [
        (0, 1, 0.3), (0, 2, 0.3), (1, 3, 0.3), (1, 4, 0.3), (1, 5, 0.3), (1, 7, 0.3), (4, 6, 0.1), (3, 8, 0.1), (5, 8, 0.1),
        (6, 8, 0.1),
    ];
    let mut project = Project::new("Camera pipeline", Workflow {
        tasks: TASKS.map(|(id, time)| Task::new(id, Time::Scaled(time))).into(),
        edges: EDGES.map(|(from, to, time)| Edge::new(from, to, time)).into(),
        period: Some(33.3),
        battery_wh: Some(10.0),
        ..Workflow::on(presets::PRESETS[0].platform())
    });
    project.options.target = Some(Target::FailuresPerHour(1e-6));
    project
}

/// A control loop, a camera and telemetry, on an imagined board.
pub fn whole_drone() -> Project {
    let file = json::parse(include_str!("../../examples/drone.json"));
    file.and_then(|file| project_file::read(&file, &mut Notes::default()))
        .expect("a test reads this file")
}

/// Four stages of an imagined video filter, whose frames may take three periods.
pub fn video() -> Project {
    const STAGES: [(&str, f64); 4] = [
        ("Decode", 4.5),
        ("Filter", 5.0),
        ("Scale", 4.0),
        ("Encode", 5.0),
    ];
    let mut workflow = Workflow {
        tasks: STAGES
            .map(|(id, time)| Task::new(id, Time::Scaled(time)))
            .into(),
        edges: [0, 1, 2].map(|from| Edge::new(from, from + 1, 0.2)).into(),
        period: Some(20.0),
        ..Workflow::on(presets::PRESETS[0].platform())
    };
    workflow.tasks[3].constraints.deadline = Some(60.0);
    Project::new("Video at 50 Hz", workflow)
}

/// Whether the project's processors are only those that an example or the generator came with.
pub fn lends_processors_to(project: &Project) -> bool {
    let has_the_same =
        |example: fn() -> Project| example().workflow.processors == project.workflow.processors;
    // A user's own workflow may well run on an example's chip.
    let is_itself = |example: fn() -> Project| {
        let (example, own) = (example().workflow, &project.workflow);
        example.tasks == own.tasks && example.platform() == own.platform()
    };
    project.recipe.is_some()
        || [blank, heft, drone].into_iter().any(has_the_same)
        || [camera, whole_drone, video].into_iter().any(is_itself)
}
