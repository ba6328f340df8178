use super::camera::Camera;
use super::figures::{Quantity, curves::Curves};
use super::gantt::Gantt;
use super::graph::{GraphChart, Hit, NODE_HEIGHT, bounds, node_width};
use super::layout;
use super::size::Size;
use super::theme::LIGHT;
use crate::algorithm::run::run;
use crate::model::options::{Options, Target};
use crate::model::problem::Problem;
use crate::model::project::{Point, Project};
use crate::model::schedule::Schedule;
use crate::model::workflow::Workflow;
use crate::study::compare::Summary;
use crate::study::curve::{Span, targets};
use crate::study::examples;
use roxmltree::{Document, Node};
use std::sync::Arc;

const SIZE: Size = Size {
    width: 900.0,
    height: 400.0,
};

fn scheduled(project: &Project, algorithm: &str) -> Schedule {
    run(
        &Problem::new(&project.workflow).unwrap(),
        &Options::of(algorithm, Target::Eta(0.99)),
    )
    .unwrap()
    .schedule
}

fn gantt<'a>(workflow: &'a Workflow, schedule: &'a Schedule) -> Gantt<'a> {
    Gantt::plain(workflow, schedule, schedule.makespan, SIZE)
}

fn graph<'a>(workflow: &'a Workflow, positions: &'a [Point]) -> GraphChart<'a> {
    let camera = Camera::fitting(bounds(workflow, positions), SIZE);
    GraphChart {
        workflow,
        positions,
        marks: &[],
        selected_edge: None,
        sketch: None,
        editable: true,
        camera,
        size: SIZE,
    }
}

fn number(element: Node, name: &str) -> f64 {
    element.attribute(name).unwrap().parse().unwrap()
}

#[test]
fn a_bar_shows_its_time_and_frequency_and_is_hit_where_it_is_drawn() {
    let project = examples::drone();
    let schedule = scheduled(&project, "mert");
    let chart = gantt(&project.workflow, &schedule);
    let svg = chart.draw(&LIGHT, true);
    let document = Document::parse(&svg).unwrap();
    let bars: Vec<Node> = document
        .descendants()
        .filter(|element| element.has_attribute("data-task"))
        .collect();
    assert_eq!(bars.len(), 10);
    for (index, (&bar, run)) in bars.iter().zip(&schedule.runs).enumerate() {
        let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| number(bar, name));
        assert!(
            (chart.time_at(x) - run.start).abs() < 0.1
                && (chart.time_at(x + width) - run.finish).abs() < 0.1
        );
        assert!(
            (height / run.frequency - number(bars[0], "height") / schedule.runs[0].frequency).abs()
                < 0.5
        );
        assert_eq!(
            chart.run_at(Point {
                x: x + width / 2.0,
                y: y + height / 2.0
            }),
            Some(index)
        );
    }
}

#[test]
fn a_large_schedule_is_merged_until_zoomed_in() {
    let project = Project::generate("layered", 5000, 16, 1).unwrap();
    let schedule = scheduled(&project, "heft");
    let whole = gantt(&project.workflow, &schedule).draw(&LIGHT, true);
    let part = Gantt {
        window: Some((0.5, 0.52)),
        ..gantt(&project.workflow, &schedule)
    }
    .draw(&LIGHT, true);
    assert!(
        whole.matches('<').count() < 200 && (50..300).contains(&part.matches("data-task").count())
    );
    assert!(
        graph(&project.workflow, &layout::layered(&project.workflow))
            .draw(&LIGHT)
            .matches('<')
            .count()
            < 50
    );
}

#[test]
fn the_layout_points_edges_one_way_and_overlaps_no_nodes() {
    for (shape, size) in [("fft", 3), ("gauss", 9), ("layered", 60), ("fork-join", 25)] {
        let workflow = Project::generate(shape, size, 2, 1).unwrap().workflow;
        let at = layout::layered(&workflow);
        let all_edges = |forwards: fn(Point, Point) -> bool| {
            workflow
                .edges
                .iter()
                .all(|edge| forwards(at[edge.from], at[edge.to]))
        };
        assert!(all_edges(|a, b| a.x < b.x) || all_edges(|a, b| a.y < b.y));
        let apart = |a: usize, b: usize| {
            (at[a].x - at[b].x).abs() > node_width(&workflow.tasks[a])
                || (at[a].y - at[b].y).abs() > NODE_HEIGHT
        };
        assert!(
            (0..at.len()).all(|a| (0..a).all(|b| apart(a, b))),
            "{shape}"
        );
        let chart = graph(&workflow, &at);
        assert_eq!(
            chart.hit(chart.camera.screen_from_world(at[5])),
            Hit::Task(5)
        );
    }
}

#[test]
fn names_stay_text_in_charts() {
    let mut project = examples::heft();
    let workflow = Arc::make_mut(&mut project.workflow);
    (workflow.tasks[0].id, workflow.processors[0].id) = ("<b>\"&\u{1}".into(), "<i>".into());
    let (schedule, workflow) = (scheduled(&project, "mert"), &project.workflow);
    for svg in [
        gantt(workflow, &schedule).draw(&LIGHT, true),
        graph(workflow, &layout::layered(workflow)).draw(&LIGHT),
    ] {
        assert!(
            Document::parse(&svg)
                .unwrap()
                .descendants()
                .any(|node| node.text() == Some("<b>\"& "))
        );
    }
}

#[test]
fn a_curve_ends_where_its_algorithm_starts_to_miss() {
    let problem = Problem::new(&examples::heft().workflow).unwrap();
    let (regimes, span) = (problem.regimes(), Span::of(problem.regimes()));
    let points = Vec::from_iter(
        targets(regimes, span, 9)
            .into_iter()
            .map(|target| Summary::of(&problem, &Options::of("mert", target)).unwrap()),
    );
    let plot = Curves {
        regimes,
        algorithms: &["mert".into()],
        points: &points,
        by_eta: true,
        workflow: &examples::heft().workflow,
    }
    .plot(Quantity::Energy, 0.05, None);
    let line = &plot.series[0].points;
    assert_eq!(
        (line.iter().flatten().last().unwrap().x, line.last()),
        (1.0, Some(&None))
    );
    assert!(
        Document::parse(&plot.draw(SIZE, &LIGHT).svg)
            .unwrap()
            .descendants()
            .any(|e| e.attribute("data-series") == Some("mert"))
    );
}
