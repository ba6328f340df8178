//! A sweep's means against one factor, with error bars.

use crate::algorithm::registry;
use crate::chart::plot::{Datum, Plot, Series, Style};
use crate::model::generate::recipe::{Factor, Shape};
use crate::model::numeric::sorted_by;
use crate::model::text::{counted, exact};
use crate::study::check::score::Figure;
use crate::study::sweep::means::Means;

/// The share of the step between two values over which the lines are set apart, so that their bars do not hide each other.
const SPREAD: f64 = 0.07;

/// `means` has a group for each value of the factor. The values are evenly spaced, since grids such as 0.1, 1, 10 are usual.
pub fn against(
    factor: Factor,
    shape: Shape,
    figure: Figure,
    means: &Means,
    names: &[String],
) -> Plot {
    let value = |group: usize| means.groups[group].levels[factor as usize].unwrap_or_default();
    let groups = sorted_by(0..means.groups.len(), value);
    let scale = if figure.is_share() { 100.0 } else { 1.0 };
    let x_title = match factor {
        Factor::Ccr => "Communication-to-computation ratio (CCR)".into(),
        Factor::Heterogeneity => "Heterogeneity β".into(),
        other => other.title(shape),
    };
    let line = |(place, id): (usize, &String)| {
        let (name, offset) = (
            registry::title(id),
            SPREAD * ((place as f64 + 0.5) / names.len() as f64 - 0.5),
        );
        let datum = |(step, &group): (usize, &usize)| {
            let (sample, record) = (
                means.groups[group].sample(place, figure),
                &means.groups[group].records[place],
            );
            let tip = format!(
                "{name}, with {} at {}\n{} {}\n{}, of which {} missed the target",
                factor.name(),
                exact(value(group)),
                figure.title(),
                sample.words(figure.is_share()),
                counted(record.runs, "run"),
                record.missed
            );
            sample.mean().is_finite().then_some(Datum {
                x: step as f64 + offset,
                y: scale * sample.mean(),
                margin: scale * sample.margin().max(0.0),
                tip,
                ..Datum::default()
            })
        };
        // A line that has gained by missing the target must say so wherever the figure is shown.
        let missed: usize = means
            .groups
            .iter()
            .map(|group| group.records[place].missed)
            .sum();
        Series {
            id: id.clone(),
            style: Style::Marked,
            points: groups.iter().enumerate().map(datum).collect(),
            name: match missed {
                0 => name,
                _ => format!("{name} ({missed} missed)"),
            },
        }
    };
    Plot {
        x_title,
        y_title: figure.title().to_owned() + if figure.is_share() { " (%)" } else { "" },
        x_range: Some((-0.3, groups.len() as f64 - 0.7)),
        categories: groups.iter().map(|&group| exact(value(group))).collect(),
        series: names.iter().enumerate().map(line).collect(),
        ..Plot::default()
    }
}
