//! The deadline, the period, and what to aim for. Like the target, they outlast a change of algorithm.

use crate::algorithm::frontier;
use crate::algorithm::method::Knob;
use crate::algorithm::registry::{self, AUTO};
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::options::{Goal, Limit, Options};
use crate::model::quantity::Quantity;
use crate::model::supply::{self, parse_capacity};
use crate::model::text::exact;
use crate::model::units::Dimension;
use crate::state::action::Action;
use crate::ui::store::{Store, StoreProps};
use crate::ui::widgets::field::{Field, optional_quantity, unless_empty};
use crate::ui::widgets::radio;
use yew::prelude::*;

fn takes_limit(options: &Options) -> bool {
    registry::find(options.algorithm_id()).is_ok_and(|about| about.knobs.contains(&Knob::Limit))
}

fn follows_goal(options: &Options) -> bool {
    options.algorithm_id() == AUTO.id || takes_limit(options)
}

fn aim_for_least_energy(store: &Store) {
    store.set_options(|options| {
        options.fastest = false;
        options.limit = options.deadline().map(Limit::Deadline);
    });
}

fn aim_for_fastest(store: &Store) {
    store.set_options(|options| {
        if !follows_goal(options) {
            *options = options.request_of(frontier::ABOUT.id);
        }
        options.fastest = true;
    });
}

#[component]
pub fn GoalControl(StoreProps { store }: &StoreProps) -> Html {
    let options = &store.project().options;
    let (workflow, units) = (store.workflow(), store.workflow().units);
    let time = units.measure(Dimension::Time);
    let is_for_time = matches!(options.goal(), Goal::Budget(_));
    let set_deadline = store.on(move |store, text: String| {
        let deadline = optional_quantity(&text, Dimension::Time, units)?;
        store.attempt(Action::SetOptions(
            store.options_with(|options| options.set_deadline(deadline)),
        ))
    });
    let change = |store: &Store, edit: ChipEdit| store.attempt(Action::Edit(Edit::Chip(edit)));
    let set_period = store.on(move |store, text: String| {
        let period = unless_empty(&text, Quantity::parse_period)?;
        change(store, ChipEdit::SetPeriod(period))
    });
    let set_battery = store.on(move |store, text: String| {
        change(
            store,
            ChipEdit::SetBattery(unless_empty(&text, parse_capacity)?),
        )
    });
    let set_board_power = store.on(move |store, text: String| {
        let watts = unless_empty(&text, |text| {
            Quantity::parse(text, Dimension::Power)?.in_watts(units)
        })?;
        change(store, ChipEdit::SetBoardPower(watts))
    });
    let energy = units.measure(Dimension::Energy);
    let set_budget = store.on(move |store, text: String| {
        let budget = optional_quantity(&text, Dimension::Energy, units)?;
        let limited = |options: &mut Options| options.limit = Limit::of(budget, options.deadline());
        store.attempt(Action::SetOptions(store.options_with(limited)))
    });
    let choice = |value: &'static str, label: &'static str, checked: bool, aim: fn(&Store)| {
        radio(
            "goal",
            value,
            label,
            checked,
            store.on(move |store, _| aim(store)),
        )
    };
    let remark = match options.energy_budget() {
        _ if is_for_time && !follows_goal(options) => Some(format!(
            "{} does not aim for speed. Choose Frontier for the fastest schedule.",
            registry::name(options.algorithm_id())
        )),
        Some(budget) => Some(format!(
            "This asks for the fastest schedule that uses an energy of at most {}.",
            units.show(Dimension::Energy, budget)
        )),
        None => None,
    };
    html! {
        <section class="goal" aria-label="Goal">
            <div class="pairs">
                <Field label={time.title("Deadline")} name="deadline" value={options.deadline().map(exact).unwrap_or_default()} placeholder="none" on_commit={set_deadline} />
                <fieldset class="editing">
                    <legend>{ "Aim for" }</legend>
                    { choice("least-energy", "Least energy", !is_for_time, aim_for_least_energy) }
                    { choice("fastest", "Fastest", is_for_time, aim_for_fastest) }
                </fieldset>
            </div>
            <div class="pairs editing">
                <Field label={time.title("Period")} name="period" value={workflow.period.map(exact).unwrap_or_default()} placeholder={if workflow.has_rates() { "per graph" } else { "runs once" }} on_commit={set_period} />
                if units.power.is_some() && supply::is_relevant(&workflow) {
                    <Field label="Battery" name="battery" value={workflow.battery_wh.map(|capacity| format!("{} Wh", exact(capacity))).unwrap_or_default()}
                        placeholder="such as 10 Wh" on_commit={set_battery} />
                }
                if workflow.battery_wh.or(workflow.board_watts).is_some() {
                    <Field label="Rest of the board" name="board-power" value={workflow.board_watts.map(|watts| format!("{} W", exact(watts))).unwrap_or_default()}
                        placeholder="e.g. 2 W" on_commit={set_board_power} />
                }
                if takes_limit(options) || options.energy_budget().is_some() {
                    <Field label={energy.title("Energy budget")} placeholder="none" on_commit={set_budget}
                        value={options.energy_budget().map(|budget| exact(energy.of(budget))).unwrap_or_default()} />
                }
            </div>
            if let Some(remark) = remark { <p class="hint editing">{ remark }</p> }
            if options.goal() != Goal::LeastEnergy { <p class="hint editing">{ "The curves against reliability are drawn with no deadline or budget." }</p> }
        </section>
    }
}
