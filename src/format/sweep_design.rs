//! A sweep that the page runs, as a link holds it.

use crate::model::generate::grid::Grid;
use crate::model::generate::recipe::{Factor, Shape};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    pub shape: Shape,
    pub grid: Grid,
    pub algorithms: Vec<String>,
    /// Whether each of the classics among them also runs with SOEA.
    pub with_soea: bool,
    pub eta: f64,
    /// The column that is plotted.
    pub figure: String,
}

impl Design {
    /// What the page starts from: the classics as the HEFT paper compares them, at a target that they can meet.
    pub fn first() -> Self {
        Self {
            shape: Shape::Random,
            grid: Grid {
                factors: vec![
                    (Factor::Size, vec![20.0, 50.0, 100.0]),
                    (Factor::Processors, vec![4.0]),
                    (Factor::Ccr, vec![0.1, 1.0, 5.0]),
                ],
                instances: 30,
                seed: 1,
            },
            algorithms: vec!["heft".into(), "cpop".into(), "peft".into()],
            with_soea: false,
            eta: 0.9,
            figure: "slr".into(),
        }
    }
}
