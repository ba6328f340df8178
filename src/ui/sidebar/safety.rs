//! The target as failures per hour, typed or chosen by a standard's name for it.

use crate::model::error::Result;
use crate::model::options::Target;
use crate::model::safety::{NAMED_LIMITS, NamedLimit, parse_failures_per_hour};
use crate::ui::widgets::field::{Field, unless_empty};
use crate::ui::widgets::{Select, options};
use yew::prelude::*;

/// The value of the option that stands for a limit with no name.
const UNNAMED: &str = "own";

#[derive(Properties, PartialEq)]
pub struct SafetyLimitProps {
    pub target: Target,
    pub has_period: bool,
    /// `None` takes the limit away.
    pub on_set: Callback<Option<Target>, Result<()>>,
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
    let (value, shown) = match props.target {
        Target::FailuresPerHour(rate) => (
            named.map_or(UNNAMED, |limit| limit.name),
            format!("{rate:e}"),
        ),
        _ => ("", String::new()),
    };
    let set = {
        let (on_set, picked, has_limit) =
            (props.on_set.clone(), picked.setter(), !value.is_empty());
        move |text: String| match unless_empty(&text, parse_failures_per_hour)? {
            None if !has_limit => Ok(()),
            target => on_set.emit(target).map(|()| picked.set(text)),
        }
    };
    let (pick, on_error) = (set.clone(), props.on_error.clone());
    let on_change = move |name: String| {
        if let Err(error) = pick(name) {
            on_error.emit(error.to_string());
        }
    };
    let group = |limits: &[NamedLimit]| {
        html! { <optgroup label={limits[0].standard}>{ options(limits.iter().map(|limit| (limit.name, limit.name)), value) }</optgroup> }
    };
    html! {
        <div class="pairs">
            <Field label="Failures per hour" name="failures-per-hour" value={shown} placeholder={if props.has_period { "no limit" } else { "needs a period" }} on_commit={set} />
            <Select name="named-limit" label="Named limit" {value} {on_change}>
                { options([("", "None")], value) }
                if value == UNNAMED { { options([(UNNAMED, "Your own")], value) } }
                { for NAMED_LIMITS.chunk_by(|a, b| a.standard == b.standard).map(group) }
            </Select>
        </div>
    }
}
