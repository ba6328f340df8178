//! Runs a scheduler of your own beside dagwatt's, and prints the comparison.
//!
//! ```text
//! cargo run --example own_scheduler              the table
//! cargo run --example own_scheduler gantt.svg    also writes its Gantt chart there
//! ```

use dagwatt::{
    Error, FrequencyStep, Options, Plan, Processor, Project, Request, Scheduler, Target,
};

const FULL_SPEED: f64 = 1.0;

/// Puts each task where its energy times its finish time is least.
struct EnergyDelay;

impl Scheduler for EnergyDelay {
    fn name(&self) -> &str {
        "energy-delay"
    }

    fn plan(&self, request: &Request, plan: &mut Plan) -> Result<(), Error> {
        for &task in request.tasks_by_rank() {
            let (mut best_host, mut best_score) = (0, f64::INFINITY);
            for host in request.hosts(task) {
                let cost = request.cost(task, host, FULL_SPEED).unwrap_or_default();
                let score = cost.energy * plan.finish_time(task, host, FULL_SPEED)?;
                if score < best_score {
                    (best_host, best_score) = (host, score);
                }
            }
            plan.place(task, best_host, FULL_SPEED)?;
        }
        Ok(())
    }

    /// dagwatt then slows the tasks down as far as the target allows.
    fn frequency_step(&self) -> Option<FrequencyStep> {
        Some(FrequencyStep::Soea)
    }
}

fn camera() -> Result<Project, Error> {
    Project::builder("Camera")
        .processor(
            Processor::new("big")
                .speed(2.0)
                .static_power(0.9)
                .capacitance(2.6),
        )
        .processor(Processor::new("little").static_power(0.3).fault_rate(8e-6))
        .processor(Processor::new("dsp").static_power(0.4).capacitance(0.8))
        .task("capture", 12.0)
        .task_on("denoise", [("dsp", 9.0), ("big", 14.0)])
        .task("find faces", 40.0)
        .task("expose", 16.0)
        .task_on("encode", [("dsp", 11.0), ("big", 15.0), ("little", 34.0)])
        .edge("capture", "denoise", 3.0)
        .edge("capture", "expose", 1.0)
        .edge("denoise", "find faces", 3.0)
        .edge("find faces", "encode", 1.0)
        .edge("expose", "encode", 1.0)
        .build()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let project = camera()?;
    let mut options = Options::default();
    options.target = Some(Target::Reliability(0.999));
    print!("{}", dagwatt::compare(&project, &options, &[&EnergyDelay])?);

    if let Some(path) = std::env::args_os().nth(1) {
        let report = dagwatt::schedule_with(&project, &options, &EnergyDelay)?;
        std::fs::write(path, dagwatt::svg::gantt(&project, &options, &report)?)?;
    }
    Ok(())
}
