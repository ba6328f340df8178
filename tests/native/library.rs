//! The builder, outside schedulers and the charts, as another crate uses them.

use crate::common::{checked, heft_example, options, project};
use dagwatt::{
    Error, Limit, Options, Plan, Processor, Project, ProjectBuilder, Request, Scheduler, Target,
    schedule_with, svg,
};
use serde_json::json;

struct Outside<F>(&'static str, F);

impl<F: Fn(&Request, &mut Plan) -> Result<(), Error>> Scheduler for Outside<F> {
    fn name(&self) -> &str {
        self.0
    }

    fn plan(&self, request: &Request, plan: &mut Plan) -> Result<(), Error> {
        self.1(request, plan)
    }
}

/// Places these tasks, processors and frequencies in turn.
fn scripted(copies: &[(usize, usize, f64)]) -> impl Scheduler {
    Outside("mine", move |_: &Request, plan: &mut Plan| {
        for &(task, processor, frequency) in copies {
            plan.place(task, processor, frequency)?;
        }
        Ok(())
    })
}

/// Each task goes to its first processor.
fn first_fit(request: &Request, plan: &mut Plan) -> Result<(), Error> {
    for &task in request.tasks_by_rank() {
        plan.place(task, request.hosts(task).next().unwrap(), 1.0)?;
    }
    Ok(())
}

/// A ──3──▶ B, where A runs anywhere and B only on Q.
fn pair() -> ProjectBuilder {
    Project::builder("Pair")
        .edge("A", "B", 3.0)
        .task("A", 8.0)
        .task_on("B", [("Q", 5.0)])
        .processor(Processor::new("P").speed(2.0))
        .processor(Processor::new("Q"))
}

#[test]
fn the_builder_makes_the_project_that_the_file_would() {
    let processor = Processor::new("P").static_power(0.1).capacitance(1.2);
    let processor = processor.exponent(2.3).fault_rate(4e-5).speed(7.0);
    let built = Project::builder("Both")
        .processor(processor.fault_sensitivity(1.5).min_frequency(0.6))
        .task("A", 8.0)
        .task_on("B", [("P", 5.0)])
        .edge("A", "B", 2.0)
        .edge("A", "B", 3.0);
    let file = json!({"format": "dagwatt", "version": 1, "name": "Both",
        "processors": [{"id": "P", "static_power": 0.1, "capacitance": 1.2, "exponent": 2.3,
            "fault_rate": 4e-5, "fault_sensitivity": 1.5, "min_frequency": 0.6, "speed": 7}],
        "tasks": [{"id": "A", "time": 8}, {"id": "B", "time": [5]}],
        "edges": [{"from": "A", "to": "B", "time": 3}]});
    assert_eq!(built.build().unwrap(), project(&file));
}

#[test]
fn the_builder_names_each_fault() {
    let cases = [
        (pair().edge("A", "Z", 1.0), "no task \"Z\""),
        (pair().edge("B", "A", 1.0), "cycle"),
        (pair().edge("A", "B", f64::NAN), "edge \"A\" → \"B\""),
        (pair().task("A", 1.0), "twice"),
        (pair().task("C", -1.0), "\"C\""),
        (pair().task_on("C", [("R", 1.0)]), "no processor \"R\""),
        (pair().task_on("C", [("P", 1.0), ("P", 2.0)]), "two times"),
        (pair().task_on("C", [("P", 1.0); 0]), "cannot run"),
        (pair().processor(Processor::new("P")), "twice"),
        (
            pair().processor(Processor::new("R").exponent(1.0)),
            "exponent",
        ),
        (Project::builder("").task("A", 1.0), "processor"),
    ];
    for (builder, words) in cases {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn an_outside_plan_is_timed_by_the_model() {
    let project = pair().build().unwrap();
    let replicated = scripted(&[(0, 0, 0.5), (0, 1, 1.0), (1, 1, 1.0)]);
    let report = schedule_with(&project, &Options::default(), &replicated).unwrap();
    // Both copies of A end at 8, and the data of the one on P takes 3 more.
    assert_eq!((report.algorithm.as_str(), report.makespan), ("mine", 16.0));
    assert!(dagwatt::validate(&project, &report).is_empty());

    let mut hurried = Options::default();
    hurried.limit = Some(Limit::Deadline(15.0));
    let late = schedule_with(&project, &hurried, &replicated).unwrap();
    assert!(report.shortfall.is_none() && late.shortfall.unwrap().contains("deadline"));
}

#[test]
fn a_plan_that_breaks_the_model_is_refused_with_the_reason() {
    let project = pair().build().unwrap();
    let refusal = |options: &Options, scheduler: &dyn Scheduler| {
        let outcome = schedule_with(&project, options, scheduler);
        outcome.unwrap_err().to_string()
    };
    let cases: [(&[_], _); 10] = [
        (&[(2, 0, 1.0)], "no task with index 2"),
        (&[(0, 2, 1.0)], "no processor with index 2"),
        (&[(0, 0, 1.5)], "no frequency 1.5"),
        (&[(0, 0, 0.2)], "no frequency 0.2"),
        (&[(0, 0, f64::NAN)], "no frequency"),
        (&[(1, 1, 1.0)], "predecessor \"A\" must be placed first"),
        (&[(0, 0, 1.0), (1, 0, 1.0)], "cannot run there"),
        (&[(0, 0, 1.0), (0, 0, 1.0)], "a copy there already"),
        (
            &[(0, 0, 1.0), (1, 1, 1.0), (0, 1, 1.0)],
            "before its successor",
        ),
        (&[(0, 0, 1.0)], "task \"B\" was not placed"),
    ];
    let mut options = Options::default();
    for (copies, words) in cases {
        let message = refusal(&options, &scripted(copies));
        assert!(
            message.contains("\"mine\"") && message.contains(words),
            "{message}"
        );
    }
    assert!(refusal(&options, &Outside("HEFT", first_fit)).contains("built-in"));
    assert!(refusal(&options, &Outside(" ", first_fit)).contains("needs a name"));
    options.no_replicas = true;
    assert!(refusal(&options, &scripted(&[(0, 0, 1.0), (0, 1, 1.0)])).contains("no replicas"));
}

#[test]
fn a_request_describes_the_project_and_nothing_past_its_ends() {
    let inspect = |request: &Request, plan: &mut Plan| {
        assert_eq!(
            (request.task_id(1), request.processor_id(0)),
            (Some("B"), Some("P"))
        );
        assert!(request.predecessors(1).eq([(0, 3.0)]) && request.successors(0).eq([(1, 3.0)]));
        assert!(request.hosts(0).eq([0, 1]) && request.hosts(1).eq([1]));
        assert_eq!(request.cost(0, 0, 0.5).unwrap().duration, 8.0);
        assert!((request.allowed_hazard() + 0.9f64.ln()).abs() < 1e-15);

        let far = usize::MAX;
        assert!(request.task_id(far).is_none() && request.processor_id(far).is_none());
        assert!(request.cost(far, 0, 1.0).is_none() && request.cost(0, far, 1.0).is_none());
        assert!(request.efficient_frequency(far).is_none() && request.hosts(far).count() == 0);
        assert_eq!(
            request
                .predecessors(far)
                .chain(request.successors(far))
                .count(),
            0
        );
        first_fit(request, plan)
    };
    let options = options("auto", Target::Reliability(0.9));
    schedule_with(
        &pair().build().unwrap(),
        &options,
        &Outside("mine", inspect),
    )
    .unwrap();
}

#[test]
fn a_comparison_has_each_algorithms_own_result_and_then_the_outside_one() {
    let (project, target) = (project(&heft_example()), Target::Reliability(0.95));
    let outside = Outside("mine", first_fit);
    let comparison = dagwatt::compare(&project, &options("auto", target), &[&outside]).unwrap();
    let built_in = dagwatt::algorithms().filter(|&id| id != "auto");
    let mut expected = Vec::from_iter(built_in.map(|id| checked(&project, &options(id, target))));
    expected.push(schedule_with(&project, &options("auto", target), &outside).unwrap());
    assert_eq!(comparison.reports, expected);
    let table = comparison.to_string();
    assert!(table.lines().last().unwrap().starts_with("mine"), "{table}");
}

#[test]
fn charts_are_well_formed_and_keep_users_text_as_text() {
    let name = "<script>&\"";
    let project = pair().task(name, 30.0).build().unwrap();
    let options = options("heft", Target::Reliability(0.9));
    let report = checked(&project, &options);
    let count = |text: String, attribute: &str| {
        let document = roxmltree::Document::parse(&text).unwrap();
        assert!(
            !document
                .descendants()
                .any(|node| node.has_tag_name("script"))
        );
        let marked = document
            .descendants()
            .filter(|node| node.has_attribute(attribute));
        marked.count()
    };
    assert_eq!(count(svg::graph(&project).unwrap(), "data-node"), 3);
    assert_eq!(
        count(
            svg::gantt(&project, &options, &report).unwrap(),
            "data-task"
        ),
        3
    );
    assert!(count(svg::curve(&project, &options).unwrap(), "data-series") >= 4);

    let another = pair().build().unwrap();
    let refusal = svg::gantt(&another, &options, &report).unwrap_err();
    assert!(refusal.to_string().contains("does not fit this project"));
}
