//! `E_best`, the energy within which MERT and ODS look for their shortest schedule.

use super::{esrg, mecrg, mr};
use crate::algorithm::frequency;
use crate::algorithm::list::context::Context;
use crate::model::hazard::within;
use crate::model::numeric::least;
use crate::model::options::Options;

/// The least energy among those of ESRG, MECRG and MR that meet the target; infinite if none does.
pub fn energy_to_beat(context: Context) -> f64 {
    let defaults = Options::default();
    let context = context.aside(&defaults);
    let allocations = [
        (&esrg::ABOUT, esrg::allocate(context)),
        (&mecrg::ABOUT, mecrg::allocate(context)),
        (&mr::ABOUT, mr::allocate(context)),
    ];
    let schedules = allocations
        .into_iter()
        .flat_map(|(about, allocation)| frequency::finish_for(about, context, allocation.plan));
    let meeting = schedules.filter(|schedule| within(schedule.hazard, context.allowed));
    least(meeting.map(|schedule| schedule.energy))
}
