//! Does less while something is being moved, and catches up when it rests.

use crate::ui::store::Store;
use crate::ui::work::pool;
use gloo::timers::callback::Timeout;
use yew::prelude::*;

/// The wheel and the keys never say that they have stopped, and a hand may stop without letting go.
const REST_MS: u32 = 250;

/// Whether `position` changed only a moment ago, as part of a movement.
#[hook]
pub fn use_motion<T>(position: T, is_movement: bool) -> bool
where
    T: Copy + PartialEq + 'static,
{
    let rested_at = use_state_eq(|| None::<T>);
    let rest = rested_at.setter();
    use_effect_with((position, is_movement), move |_| {
        let timer = is_movement.then(|| Timeout::new(REST_MS, move || rest.set(Some(position))));
        move || drop(timer)
    });
    is_movement && *rested_at != Some(position)
}

/// Leaves the cores to the schedule on screen while the target is dragged.
#[hook]
pub fn use_quiet_drags(store: &Store) {
    let is_moving = use_motion(store.state().revision, store.state().is_dragging);
    use_effect_with(is_moving, |&is_moving| pool::hold_background(is_moving));
}
