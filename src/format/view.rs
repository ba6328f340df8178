//! What is on screen beside the project: the part of a link that is not saved in files.

use super::sweep_design::Design;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    #[default]
    Schedule,
    Steps,
    Own,
    Faults,
    Compare,
    Curves,
    Front,
    Platform,
    Experiment,
    Graph,
    Lessons,
    Marking,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub tab: Tab,
    /// Task indices.
    pub selection: Vec<usize>,
    /// The step shown on the Steps tab.
    pub step: usize,
    /// The algorithms on the curves, if the user has chosen them.
    pub series: Option<Vec<String>>,
    /// The same, in Compare and on the trade-off.
    pub compared: Option<Vec<String>>,
    pub by_eta: bool,
    /// The two algorithms whose Gantt charts are compared.
    pub pair: Option<(String, String)>,
    /// The part of the Gantt chart in view, as shares of its width.
    pub window: Option<(f64, f64)>,
    /// The id of the chain whose worst case the Gantt chart traces.
    pub chain: Option<String>,
    /// The grid on the Experiment tab, if it is not showing the paper's experiment.
    pub sweep: Option<Design>,
    pub lesson: Option<String>,
    pub presenting: bool,
    /// Whether the algorithms' answers to an exercise have been asked for.
    pub shows_answers: bool,
}
