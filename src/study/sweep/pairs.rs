//! On how many graphs each algorithm is better than each other, equal to it, or worse.

use super::Runs;
use crate::format::export::table::Table;
use crate::model::units::Units;
use crate::study::check::score::{Figure, Score};
use crate::study::gap::above;

/// Figures that differ by less than this share differ by rounding alone.
const EQUAL: f64 = 1e-9;
const FIGURES: [Figure; 2] = [Figure::Makespan, Figure::Energy];

#[derive(Clone, Copy, Default)]
struct Counts {
    better: usize,
    equal: usize,
    worse: usize,
    /// Those of `better` where it missed a request that the other met.
    better_by_missing: usize,
}

impl Counts {
    fn add(&mut self, figure: Figure, own: &Score, other: &Score) {
        let Some((ours, theirs)) = own.get(figure).zip(other.get(figure)) else {
            return;
        };
        if above(theirs, ours) > EQUAL {
            self.better += 1;
            self.better_by_missing += usize::from(other.meets_request && !own.meets_request);
        } else if above(ours, theirs) > EQUAL {
            self.worse += 1;
        } else {
            self.equal += 1;
        }
    }
}

/// Over the graphs on which both gave a valid schedule.
pub struct Pairs(Vec<(Figure, [usize; 2], Counts)>);

impl Pairs {
    pub fn new(algorithms: usize) -> Self {
        let mut all = Vec::new();
        for figure in FIGURES {
            for own in 0..algorithms {
                for other in (0..algorithms).filter(|&other| other != own) {
                    all.push((figure, [own, other], Counts::default()));
                }
            }
        }
        Self(all)
    }

    pub fn add(&mut self, runs: &Runs) {
        for (figure, [own, other], counts) in &mut self.0 {
            counts.add(*figure, &runs.scores[*own], &runs.scores[*other]);
        }
    }

    pub fn table(&self, names: &[String]) -> Table {
        let row = |&(figure, [own, other], counts): &(Figure, [usize; 2], Counts)| {
            vec![
                figure.id().into(),
                names[own].as_str().into(),
                names[other].as_str().into(),
                counts.better.into(),
                counts.equal.into(),
                counts.worse.into(),
                counts.better_by_missing.into(),
            ]
        };
        let columns = vec![
            "figure",
            "algorithm",
            "against",
            "better",
            "equal",
            "worse",
            "better_by_missing",
        ];
        Table::new(columns, self.0.iter().map(row).collect(), Units::default())
    }

    /// For people.
    pub fn readable(&self, names: &[String]) -> Table {
        self.table(names)
            .without_blank_columns(&["better_by_missing"])
    }
}
