//! What a dialog is given.

use crate::ui::store::Store;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub store: Store,
    pub close: Callback<()>,
}
