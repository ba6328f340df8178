//! The messages between the page and its workers.

use crate::algorithm::list::trace::Trace;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::sweep::candidate::Candidates;
use crate::format::import::assumptions::Assumptions;
use crate::format::import::opened::ImportReport;
use crate::format::import::reading::Reading;
use crate::format::import::source::Source;
use crate::format::view::View;
use crate::format::written::{Submission, Written};
use crate::model::edit::Document;
use crate::model::error::Result;
use crate::model::generate::recipe::Recipe;
use crate::model::options::{Options, Target};
use crate::model::project::{Point, Project};
use crate::model::regimes::Regimes;
use crate::model::schedule::Schedule;
use crate::model::workflow::Workflow;
use crate::study::arrange::hint::Hint;
use crate::study::check::marking::Mark;
use crate::study::check::optima::Optima;
use crate::study::check::verdict::Verdict;
use crate::study::compare::Summary;
use crate::study::experiment::{Measurement, Trial};
use crate::study::saving::FullSpeed;
use crate::study::shortcut::Offer;
use crate::study::simulation::Tally;
use crate::study::sweep::Runs;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Origin {
    Blank,
    Example(usize),
    Lesson(usize),
    Generated(Recipe),
    Link(String),
    /// One that [`Source::as_project_file`] has recognised.
    ProjectFile(Source),
}

/// A file that the importer writes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Export {
    /// With what a report holds beside the project and its schedule.
    Report {
        full_speed: Option<FullSpeed>,
        curve: Option<String>,
        notes: Vec<String>,
    },
    Dot,
    Mermaid,
    Trace,
    Cpufreq,
    RtApp,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Job {
    Open(Origin),
    /// For the importer.
    Import(Vec<Source>, Box<Assumptions>),
    /// For the importer too: the schedules among some files, or if it is set, all of them as schedules.
    FindSchedules(Vec<Source>, bool),
    /// For the importer too.
    ReadSubmissions(Vec<Source>),
    /// For the importer too. A schedule comes with it if the file is of one.
    Export(Export, Box<Project>, Option<Box<Outcome>>),
    Link(Box<Project>, View),
    /// Tasks from the clipboard.
    ReadCopied(String),
    Api {
        project: String,
        options: String,
    },
    ApiCheck {
        project: String,
        options: String,
        schedule: Box<Written>,
    },
    PlanExperiment {
        first: Recipe,
        instances: usize,
    },
    Trial(Trial),
    /// One graph of a sweep.
    Sweep {
        number: u64,
        recipe: Recipe,
        request: Options,
        names: Vec<String>,
    },
    Simulate {
        schedule: Arc<Schedule>,
        exaggeration: f64,
        trials: usize,
        seed: u64,
    },
    // The rest are about the workflow that comes with the request.
    Layout,
    Schedule(Options),
    Summary(Options),
    Trace(Options),
    Candidates(Target),
    LowerBound(Options),
    FullSpeed(Options),
    Offers(Options),
    Optima(Options),
    Hint(Options, Arc<Schedule>),
    /// As answers to an exercise that asks this.
    Mark(Options, Arc<Vec<Submission>>),
}

#[derive(Serialize, Deserialize)]
pub struct Request {
    /// Left out while the worker still has it from an earlier request.
    pub workflow: Option<Arc<Workflow>>,
    pub job: Job,
}

/// A project that is ready to show.
#[derive(Serialize, Deserialize)]
pub struct Opening {
    pub document: Document,
    pub view: View,
    pub report: Option<ImportReport>,
    /// As opposed to an example's, or assumed ones.
    pub has_own_processors: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Opened(Opening),
    Imported(Reading, Result<Opening>),
    /// Each with the place of its file.
    Schedules(Vec<(usize, Result<Written>)>),
    Submissions(Vec<Submission>),
    Marks(Arc<Vec<Mark>>),
    Exported(String),
    Link(String),
    Copied(Box<Project>),
    Api(ApiAnswer),
    Trials(Vec<Trial>),
    Measurements(Vec<Measurement>),
    Runs(Box<Runs>),
    Tally(Tally),
    Layout(Arc<Vec<Point>>),
    /// The regimes are known even when the target is out of reach.
    Schedule(Regimes, Result<Outcome>),
    Summary(Summary),
    Trace(Arc<Trace>),
    Candidates(Candidates),
    LowerBound(f64),
    FullSpeed(Option<FullSpeed>),
    Offers(Vec<Offer>),
    Optima(Optima),
    Hint(Hint),
}

#[derive(Serialize, Deserialize)]
pub enum ApiResult {
    Scheduled(Box<Outcome>),
    Checked(Box<Verdict>),
}

/// The makings of a report, which itself skips fields and so cannot travel as postcard.
#[derive(Serialize, Deserialize)]
pub struct ApiAnswer {
    pub workflow: Arc<Workflow>,
    pub result: ApiResult,
    pub warnings: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress(f64),
    /// The best schedule so far, from a search that goes on.
    Preview(Box<Outcome>),
    Done(Result<Answer>),
    /// The job was cancelled, but finished before its worker was stopped.
    Late(Result<Answer>),
}
