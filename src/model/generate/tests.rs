//! The factors, measured on the workflows that come out.

use super::grid::Grid;
use super::recipe::{Factor, Recipe, Shape};
use crate::model::numeric::{greatest, least};
use crate::model::workflow::Workflow;

fn workflow(shape: Shape, factors: &[(Factor, f64)], seed: u64) -> Workflow {
    let set = |recipe: Recipe, &(factor, value): &(Factor, f64)| {
        recipe.with(factor, Some(value)).unwrap()
    };
    let recipe = factors
        .iter()
        .fold(Recipe::new(shape, shape.default_size(), 6, seed), set);
    recipe.workflow().unwrap()
}

fn times(workflow: &Workflow, task: usize) -> Vec<f64> {
    workflow.times(task).flatten().collect()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values = Vec::from_iter(values);
    values.iter().sum::<f64>() / values.len() as f64
}

/// Each task's number of edges to the last, if it has a path there.
fn depths(workflow: &Workflow) -> Vec<Option<usize>> {
    let mut depths = vec![None; workflow.tasks.len()];
    *depths.last_mut().unwrap() = Some(0);
    for edge in workflow.edges.iter().rev() {
        depths[edge.from] = depths[edge.from].max(depths[edge.to].map(|depth| depth + 1));
    }
    depths
}

#[test]
fn every_shape_has_the_ccr_and_the_heterogeneity_asked_for() {
    for (shape, seed) in Shape::ALL
        .into_iter()
        .flat_map(|shape| [1, 2, 3].map(|seed| (shape, seed)))
    {
        for (ccr, beta) in [(0.0, 0.0), (0.1, 0.1), (1.0, 1.0), (10.0, 2.0)] {
            let made = workflow(
                shape,
                &[(Factor::Ccr, ccr), (Factor::Heterogeneity, beta)],
                seed,
            );
            let rows = Vec::from_iter((0..made.tasks.len()).map(|task| times(&made, task)));
            let measured = mean(made.edges.iter().map(|edge| edge.time))
                / mean(rows.iter().flatten().copied());
            assert!(
                (measured - ccr).abs() <= 1e-12 * ccr,
                "{shape:?}: {measured}"
            );

            // Times within 1 ± β/2 of any mean differ by at most β/2 of their sum, and some task comes near that.
            let spread = |row: &Vec<f64>| {
                let (low, high) = (least(row.iter().copied()), greatest(row.iter().copied()));
                2.0 * (high - low) / (high + low)
            };
            let widest = greatest(rows.iter().map(spread));
            assert!(
                (0.7 * beta..=beta + 1e-12).contains(&widest),
                "{shape:?}: {widest}"
            );
        }
    }
}

#[test]
fn the_new_factors_leave_a_shapes_edges_and_processors_alone() {
    let ends = |made: &Workflow| Vec::from_iter(made.edges.iter().map(|edge| (edge.from, edge.to)));
    for shape in Shape::ALL {
        let (plain, scaled) = (
            workflow(shape, &[], 5),
            workflow(shape, &[(Factor::Ccr, 7.0)], 5),
        );
        let spread = workflow(shape, &[(Factor::Heterogeneity, 1.5)], 5);
        assert_eq!(plain.tasks, scaled.tasks);
        assert_eq!(
            (ends(&plain), &plain.processors),
            (ends(&spread), &spread.processors)
        );
    }
}

#[test]
fn random_graphs_are_connected_and_keep_to_their_out_degree() {
    let mut seed = 0;
    for size in [1, 2, 3, 10, 57, 300] {
        for width in [0.001, 0.5, 1.0, 2.0, 1000.0] {
            for degree in [1, 2, 3, 5, 300] {
                seed += 1;
                let factors = [
                    (Factor::Size, size as f64),
                    (Factor::Width, width),
                    (Factor::OutDegree, degree as f64),
                ];
                let made = workflow(Shape::Random, &factors, seed);
                assert_eq!(made.tasks.len(), size);
                let depths = Vec::from_iter(
                    depths(&made)
                        .into_iter()
                        .map(|depth| depth.expect("a path to the last task")),
                );
                for task in 0..size - 1 {
                    let next_level = depths
                        .iter()
                        .filter(|&&depth| depth + 1 == depths[task])
                        .count();
                    let ends = made
                        .edges
                        .iter()
                        .filter(|edge| edge.from == task)
                        .map(|edge| edge.to);
                    let distinct = std::collections::BTreeSet::from_iter(ends.clone());
                    assert_eq!(
                        (ends.count(), distinct.len()),
                        (degree.min(next_level), degree.min(next_level))
                    );
                }
            }
        }
    }
}

#[test]
fn a_random_graph_is_as_high_as_the_heft_paper_says() {
    for width in [0.5, 1.0, 2.0] {
        let height = |seed| {
            let made = workflow(
                Shape::Random,
                &[(Factor::Size, 2500.0), (Factor::Width, width)],
                seed,
            );
            depths(&made)[0].unwrap() as f64
        };
        // √n / α levels.
        let ratio = mean((0..10).map(height)) / (50.0 / width);
        assert!((0.9..1.1).contains(&ratio), "{width}: {ratio}");
    }
}

#[test]
fn a_random_graph_of_too_many_edges_is_refused() {
    let dense = Recipe {
        out_degree: Some(20_000.0),
        width: Some(50.0),
        ..Recipe::new(Shape::Random, 20_000, 1, 1)
    };
    assert!(
        dense
            .workflow()
            .unwrap_err()
            .to_string()
            .contains("200,000 edges")
    );
}

#[test]
fn a_grid_covers_each_combination_before_it_repeats_one_and_never_repeats_a_seed() {
    let grid = Grid {
        factors: vec![
            (Factor::Ccr, vec![0.1, 10.0]),
            (Factor::Size, vec![5.0, 9.0]),
        ],
        instances: 2,
        seed: 7,
    };
    let all = grid.recipes(&[Shape::Random]).unwrap();
    let all = Vec::from_iter(all.map(|recipe| (recipe.size, recipe.ccr.unwrap(), recipe.seed)));
    #[rustfmt::skip]
    assert_eq!(all, [(5, 0.1, 7), (5, 10.0, 8), (9, 0.1, 9), (9, 10.0, 10), (5, 0.1, 11), (5, 10.0, 12), (9, 0.1, 13), (9, 10.0, 14)]);
}
