//! Asks for an accelerator's figures. dagwatt has none to offer.

use crate::model::cluster::{Cluster, Level};
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::{Result, refuse};
use crate::model::text::sentence;
use crate::model::units::{Dimension, Units};
use crate::state::action::Action;
use crate::ui::browser;
use crate::ui::store::Store;
use crate::ui::widgets::field::{optional_amount, optional_quantity};
use crate::ui::widgets::modal::Modal;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct AddAcceleratorProps {
    pub store: Store,
    pub close: Callback<()>,
}

fn cluster_of([id, mhz, power, idle_power]: &[String; 4], units: Units) -> Result<Cluster> {
    let power_of = |text: &str| optional_quantity(text, Dimension::Power, units);
    let (false, Some(mhz), Some(power)) = (
        id.trim().is_empty(),
        optional_amount(mhz)?,
        power_of(power)?,
    ) else {
        refuse!("give its name, its clock and its power");
    };
    Ok(Cluster {
        is_accelerator: true,
        idle_power: power_of(idle_power)?.unwrap_or(0.0),
        ..Cluster::assumed(
            id.trim().into(),
            1.0,
            vec![Level {
                mhz,
                volts: None,
                power,
            }],
            units,
        )
    })
}

#[component]
pub fn AddAccelerator(AddAcceleratorProps { store, close }: &AddAcceleratorProps) -> Html {
    let (typed, error) = (
        use_mut_ref(<[String; 4]>::default),
        use_state(|| None::<String>),
    );
    let units = store.workflow().units;
    let input = |(index, label): (usize, String)| {
        let typed = typed.clone();
        let oninput =
            move |event: InputEvent| typed.borrow_mut()[index] = browser::value_of(&event);
        html! { <label class="field"><span>{ label }</span><input type="text" autocomplete="off" {oninput} /></label> }
    };
    let power = units.measure(Dimension::Power);
    let labels = [
        "Name, such as npu".into(),
        "Clock (MHz)".into(),
        power.title("Power while it runs"),
        power.title("Idle power, if known"),
    ];
    let inputs = Vec::from_iter(labels.into_iter().enumerate().map(input));
    let (set_error, done) = (error.setter(), close.clone());
    let onsubmit = store.on(move |store, event: SubmitEvent| {
        event.prevent_default();
        let cluster = cluster_of(&typed.borrow(), units);
        match cluster.and_then(|cluster| {
            store.attempt(Action::Edit(Edit::Chip(ChipEdit::AddAccelerator(cluster))))
        }) {
            Ok(()) => done.emit(()),
            Err(error) => set_error.set(Some(sentence(&error.to_string()))),
        }
    });
    html! {
        <Modal title="Add accelerator" on_close={close}>
            <form class="stack" {onsubmit}>
                <p>{ "Take these from its data sheet or your own measurements. It runs only the tasks that you then give a time on it, under Times at full speed." }</p>
                <div class="pairs">{ for inputs }</div>
                if let Some(error) = &*error { <p class="bad" role="alert">{ error }</p> }
                <button type="submit" class="primary">{ "Add it" }</button>
            </form>
        </Modal>
    }
}
