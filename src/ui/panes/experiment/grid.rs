//! The fields of a grid, and the jobs that it comes to.

use crate::algorithm::method::Family;
use crate::algorithm::registry;
use crate::format::sweep_design::Design;
use crate::model::error::{Result, refuse};
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use crate::model::options::{FrequencyStep, Options, Target};
use crate::model::text::{exact, grouped, parse_number};
use crate::model::typed::parse_amounts;
use crate::study::sweep::check_built_in;
use crate::ui::panes::choice::AlgorithmChoice;
use crate::ui::widgets::field::{Field, whole_number};
use crate::ui::widgets::{Select, checkbox, options};
use crate::ui::work::jobs::Job;
use yew::prelude::*;

/// The page keeps every run, to draw them again and to save them.
const MOST_GRAPHS: u64 = 10_000;

/// Each classic is followed by itself with SOEA, if that is asked for.
pub fn names(design: &Design) -> Vec<String> {
    let mut names = Vec::new();
    for id in registry::selection(Some(&design.algorithms), &[], "") {
        let is_classic = registry::of_family(Family::Classic).any(|about| about.id == id);
        let slowed =
            (is_classic && design.with_soea).then(|| format!("{id}+{}", FrequencyStep::Soea.id()));
        names.push(id);
        names.extend(slowed);
    }
    names
}

fn request(design: &Design) -> Options {
    Options {
        target: Some(Target::Eta(design.eta)),
        ..Options::default()
    }
}

fn recipes(design: &Design) -> Result<impl Iterator<Item = Recipe>> {
    request(design).check()?;
    let recipes = design.grid.recipes(&[design.shape])?;
    if recipes.count > MOST_GRAPHS {
        refuse!(
            "the page runs at most {} graphs; for more, use dagwatt sweep on the command line",
            grouped(MOST_GRAPHS as usize)
        );
    }
    Ok(recipes)
}

/// A design from a link has not been through the fields, so it may be refused here.
pub fn jobs(design: &Design) -> Result<Vec<Job>> {
    let (names, mut jobs) = (names(design), Vec::new());
    check_built_in(&names)?;
    for (recipe, number) in recipes(design)?.zip(1..) {
        jobs.push(Job::Sweep {
            number,
            recipe,
            request: request(design),
            names: names.clone(),
        });
    }
    Ok(jobs)
}

/// Sizes mean something else for each shape, so they are kept only among those that count tasks.
fn with_shape(mut design: Design, shape: Shape) -> Design {
    if shape.size_meaning() != design.shape.size_meaning() {
        design.grid.set(Factor::Size, Vec::new());
    }
    (design.grid.factors).retain(|(factor, _)| shape.factors().contains(factor));
    Design { shape, ..design }
}

type Setter = Box<dyn Fn(&mut Design, &str) -> Result<()>>;

pub fn fields(design: &Design, on_change: &Callback<Design>) -> Html {
    let field = |label: String, value: String, placeholder: Option<String>, set: Setter| {
        let (design, on_change) = (design.clone(), on_change.clone());
        let on_commit = move |text: String| {
            let mut changed = design.clone();
            set(&mut changed, &text)?;
            recipes(&changed).map(drop)?;
            on_change.emit(changed);
            Ok(())
        };
        html! { <Field {label} {value} {placeholder} {on_commit} /> }
    };
    let (shape, grid) = (design.shape, &design.grid);
    let list = |&factor: &Factor| {
        let values = Vec::from_iter(grid.values(factor).iter().copied().map(exact));
        let set = move |design: &mut Design, text: &str| {
            parse_amounts(text).map(|values| design.grid.set(factor, values))
        };
        field(
            factor.title(shape),
            values.join(", "),
            Some(shape.default_in_words(factor)),
            Box::new(set),
        )
    };
    let [for_shape, for_algorithms, for_soea] = [(); 3].map(|()| design.clone());
    let on_shape = on_change.reform(move |id: String| {
        with_shape(for_shape.clone(), Shape::parse(&id).unwrap_or(shape))
    });
    let on_algorithms = on_change.reform(move |chosen: Option<Vec<String>>| Design {
        algorithms: chosen.unwrap_or_else(|| Design::first().algorithms),
        ..for_algorithms.clone()
    });
    let on_soea = on_change.reform(move |_| Design {
        with_soea: !for_soea.with_soea,
        ..for_soea.clone()
    });
    html! {
        <div class="fields">
            <Select name="graph" label="Graph" value={shape.id()} on_change={on_shape}>
                { options(Shape::ALL.map(|shape| (shape.id(), shape.name())), shape.id()) }
            </Select>
            <>{ for shape.factors().iter().map(list) }</>
            { field("Instances of each".into(), grid.instances.to_string(), None, Box::new(|design, text| whole_number(text).map(|count| design.grid.instances = count))) }
            { field("First seed".into(), grid.seed.to_string(), None, Box::new(|design, text| whole_number(text).map(|seed| design.grid.seed = seed))) }
            { field("Target, as a ratio η".into(), exact(design.eta), None, Box::new(|design, text| parse_number(text).map(|eta| design.eta = eta))) }
            <div class="whole-row"><AlgorithmChoice label="Algorithms to run" shown={design.algorithms.clone()} on_change={on_algorithms} /></div>
            { checkbox("Also run each classic with SOEA, which slows its tasks down to save energy".into(), design.with_soea, on_soea) }
        </div>
    }
}
