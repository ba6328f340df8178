//! The target as failures per hour, typed or chosen by a standard's name for it.

use crate::model::error::Result;
use crate::model::options::Target;
use crate::model::safety::{self, NAMED_LIMITS, NamedLimit, parse_failures_per_hour};
use crate::ui::widgets::field::Field;
use crate::ui::widgets::{Select, options};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SafetyLimitProps {
    pub target: Target,
    /// What the target comes to, if there is a period.
    pub failures_per_hour: Option<f64>,
    pub on_set: Callback<Target, Result<()>>,
    pub on_error: Callback<String>,
}

#[component]
pub fn SafetyLimit(props: &SafetyLimitProps) -> Html {
    // Several names share a rate, so the one that was picked is remembered.
    let picked = use_state(String::new);
    let in_force = || {
        NAMED_LIMITS
            .iter()
            .filter(|limit| props.target == Target::FailuresPerHour(limit.failures_per_hour))
    };
    let named = in_force()
        .find(|limit| limit.name.eq_ignore_ascii_case(&picked))
        .or(in_force().next());
    let value = named.map_or("", |limit| limit.name);
    let shown = match props.target {
        Target::FailuresPerHour(rate) if rate > 0.0 => format!("{rate:e}"),
        _ => props
            .failures_per_hour
            .map(safety::rate)
            .unwrap_or_default(),
    };
    let set = {
        let (on_set, picked) = (props.on_set.clone(), picked.setter());
        move |text: String| {
            on_set
                .emit(parse_failures_per_hour(&text)?)
                .map(|()| picked.set(text))
        }
    };
    let (pick, on_error) = (set.clone(), props.on_error.clone());
    let on_change = move |name: String| {
        if let Some(Err(error)) = (!name.is_empty()).then(|| pick(name)) {
            on_error.emit(error.to_string());
        }
    };
    let group = |limits: &[NamedLimit]| {
        html! { <optgroup label={limits[0].standard}>{ options(limits.iter().map(|limit| (limit.name, limit.name)), value) }</optgroup> }
    };
    html! {
        <div class="pairs">
            <Field label="Failures per hour" name="failures-per-hour" value={shown} placeholder="needs a period" on_commit={set} />
            <Select name="named-limit" label="Named limit" {value} {on_change}>
                { options([("", "None")], value) }
                { for NAMED_LIMITS.chunk_by(|a, b| a.standard == b.standard).map(group) }
            </Select>
        </div>
    }
}
