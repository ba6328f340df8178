//! The experiment's means, and the gains that the paper reports from them.

use super::{Measurement, Regime, Trial};
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use crate::model::numeric::least;
use crate::model::units::Units;
use crate::study::statistics::Sample;

/// One method on one graph at one η. The means are NaN if every instance missed with nothing to stand in.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub shape: Shape,
    pub regime: Regime,
    pub method: &'static str,
    pub eta: f64,
    pub energy: Sample,
    pub makespan: Sample,
    pub instances: usize,
    pub missed: usize,
}

/// Sums run in the order given, so the same order gives the same figures.
pub fn points<'a>(done: impl Iterator<Item = (&'a Trial, &'a [Measurement])>) -> Vec<Point> {
    let mut cells: Vec<(&Trial, Vec<&[Measurement]>)> = Vec::new();
    for (trial, measurements) in done {
        match cells
            .iter_mut()
            .find(|(other, _)| other.recipe.shape == trial.recipe.shape && other.eta == trial.eta)
        {
            Some((_, instances)) => instances.push(measurements),
            None => cells.push((trial, vec![measurements])),
        }
    }
    let mut points = Vec::new();
    for (
        &Trial {
            recipe,
            regime,
            eta,
        },
        instances,
    ) in cells
    {
        for (column, &method) in regime.methods().iter().enumerate() {
            let all = instances.iter().map(|measurements| measurements[column]);
            let counted = all
                .clone()
                .filter(|measurement| regime == Regime::Single || !measurement.missed);
            let (mut energy, mut makespan) = (Sample::default(), Sample::default());
            for measurement in counted {
                energy.add(measurement.energy);
                makespan.add(measurement.makespan);
            }
            let missed = all.filter(|measurement| measurement.missed).count();
            points.push(Point {
                shape: recipe.shape,
                regime,
                method,
                eta,
                energy,
                makespan,
                instances: instances.len(),
                missed,
            });
        }
    }
    points
}

pub fn table(points: &[Point]) -> Table {
    let row = |point: &Point| {
        let names = [point.shape.id(), point.regime.id(), point.method].map(Cell::from);
        let figures = [
            point.eta,
            point.energy.mean(),
            point.energy.margin(),
            point.makespan.mean(),
            point.makespan.margin(),
        ];
        names
            .into_iter()
            .chain(figures.map(Cell::from))
            .chain([point.instances, point.missed].map(Cell::from))
            .collect()
    };
    let columns = vec![
        "graph",
        "regime",
        "algorithm",
        "eta",
        "energy",
        "energy_ci95",
        "makespan",
        "makespan_ci95",
        "instances",
        "missed",
    ];
    Table::new(columns, points.iter().map(row).collect(), Units::default())
}

/// Either table, with last columns that say how each row's graphs were made.
pub fn with_settings(mut table: Table, graphs: &[Recipe], instances: usize) -> Table {
    let of_row = |row: &Vec<Cell>| {
        graphs
            .iter()
            .find(|first| row[0] == first.shape.id().into())
    };
    let recipes = Vec::from_iter(table.rows.iter().map(of_row));
    let cells = |cell: fn(&Recipe) -> Cell| {
        recipes
            .iter()
            .map(move |recipe| recipe.map_or(Cell::Empty, cell))
    };
    table.add_column("size", cells(|recipe| recipe.size.into()));
    table.add_column("processors", cells(|recipe| recipe.processors.into()));
    // As text, since a float would lose the last digits of a large one.
    table.add_column("seed", cells(|recipe| Cell::Text(recipe.seed.to_string())));
    if !table.columns.contains(&"instances") {
        table.add_column("instances", vec![instances.into(); recipes.len()]);
    }
    for &factor in &Factor::ALL[Factor::Ccr as usize..] {
        let level = |recipe: &Option<&Recipe>| recipe.and_then(|recipe| recipe.get(factor)).into();
        table.add_column(factor.id(), recipes.iter().map(level));
    }
    table
}

/// The comparisons of the paper's text, and Frontier against the paper's own two. `None` is whichever of
/// the paper's other methods is best at each η, for each quantity.
fn comparisons(shape: Shape) -> [(Regime, &'static str, Option<&'static str>, f64, f64); 8] {
    // Where the paper finds EFSRG overtaking RR.
    let crossing = if shape == Shape::Gauss {
        1.0015
    } else {
        1.0025
    };
    [
        (Regime::Single, "mert", None, 0.0, 1.0),
        (Regime::Single, "mert", Some("mecrg"), 0.0, 1.0),
        (Regime::Single, "mert", Some("mecrg"), 0.9935, 1.0),
        (Regime::Single, "frontier", Some("mert"), 0.0, 1.0),
        (Regime::Replica, "eafts", None, 1.0, f64::INFINITY),
        (Regime::Replica, "eafts", Some("rr"), 1.0, crossing),
        (
            Regime::Replica,
            "eafts",
            Some("efsrg"),
            crossing,
            f64::INFINITY,
        ),
        (
            Regime::Replica,
            "frontier",
            Some("eafts"),
            1.0,
            f64::INFINITY,
        ),
    ]
}

/// At each η a saving is one less the ratio of two means; a row gives the plain average over its η.
pub fn savings(points: &[Point]) -> Table {
    let mut rows = Vec::new();
    for shape in Shape::ALL {
        for (regime, method, rival, low, high) in comparisons(shape) {
            let on_graph = points.iter().filter(|p| {
                p.shape == shape && p.regime == regime && (low..=high).contains(&p.eta)
            });
            let own: Vec<&Point> = on_graph
                .clone()
                .filter(|point| point.method == method)
                .collect();
            let (Some(first), Some(last)) = (own.first(), own.last()) else {
                continue;
            };
            let is_rival = |point: &&Point| {
                rival.map_or(![method, "frontier"].contains(&point.method), |id| {
                    point.method == id
                })
            };
            let saving = |mean: fn(&Point) -> f64| {
                let best_rival = |eta: f64| {
                    least(
                        on_graph
                            .clone()
                            .filter(is_rival)
                            .filter(|p| p.eta == eta)
                            .map(mean),
                    )
                };
                let savings = own
                    .iter()
                    .map(|point| 1.0 - mean(point) / best_rival(point.eta));
                Cell::share(Some(savings.sum::<f64>() / own.len() as f64))
            };
            let names = [shape.id(), method, rival.unwrap_or("best other")].map(Cell::from);
            let figures = [
                first.eta.into(),
                last.eta.into(),
                saving(|p| p.energy.mean()),
                saving(|p| p.makespan.mean()),
            ];
            rows.push(names.into_iter().chain(figures).collect());
        }
    }
    Table {
        columns: vec![
            "graph",
            "algorithm",
            "against",
            "from_eta",
            "to_eta",
            "energy_saved",
            "makespan_saved",
        ],
        rows,
        units: Units::default(),
    }
}
