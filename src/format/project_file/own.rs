//! The user's own schedule and an exercise, as fields of a project file or a link.

use crate::format::json::{Count, Name};
use crate::model::error::{Result, bad_input};
use crate::model::given::{Exercise, GivenSchedule, GivenSlot};
use crate::model::text::quoted;
use serde::{Deserialize, Serialize};
use serde_with::skip_serializing_none;
use std::sync::Arc;

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct ExerciseFields {
    instructions: Option<Name>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct ScheduleFields {
    name: Option<Name>,
    made_for: Option<Name>,
    slots: Vec<SlotFields>,
}

/// As a result has it, but only the task, the processor and the start are needed.
#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct SlotFields {
    task: Name,
    job: Option<Count>,
    processor: Name,
    frequency: Option<f64>,
    mhz: Option<f64>,
    start: f64,
    finish: Option<f64>,
    /// It follows from the times, and is worked out again.
    #[serde(rename = "run_probability", skip_serializing)]
    _chance: Option<f64>,
}

fn unless_empty(text: &str) -> Option<Name> {
    (!text.is_empty()).then(|| text.into())
}

impl ExerciseFields {
    pub fn read(self) -> Exercise {
        Exercise {
            instructions: self.instructions.unwrap_or_default().0,
        }
    }

    pub fn of(exercise: &Exercise) -> Self {
        Self {
            instructions: unless_empty(&exercise.instructions),
        }
    }
}

impl ScheduleFields {
    pub fn read(self) -> Result<Arc<GivenSchedule>> {
        let fingerprint = |Name(digits)| {
            u64::from_str_radix(&digits, 16).map_err(|_| {
                let digits = quoted(&digits);
                bad_input!(
                    "schedule: made_for: {digits} is not as dagwatt wrote it; remove the field"
                )
            })
        };
        Ok(Arc::new(GivenSchedule {
            name: self.name.unwrap_or_default().0,
            made_for: self.made_for.map(fingerprint).transpose()?,
            slots: self.slots.into_iter().map(SlotFields::read).collect(),
        }))
    }

    pub fn of(schedule: &GivenSchedule) -> Self {
        let slot = |slot: &GivenSlot| SlotFields {
            task: slot.task.as_str().into(),
            job: slot.job.map(Count),
            processor: slot.processor.as_str().into(),
            frequency: slot.frequency,
            mhz: slot.mhz,
            start: slot.start,
            finish: slot.finish,
            _chance: None,
        };
        Self {
            name: unless_empty(&schedule.name),
            made_for: schedule
                .made_for
                .map(|digits| Name(format!("{digits:016x}"))),
            slots: schedule.slots.iter().map(slot).collect(),
        }
    }
}

impl SlotFields {
    pub fn read(self) -> GivenSlot {
        GivenSlot {
            task: self.task.0,
            job: self.job.map(|job| job.0),
            processor: self.processor.0,
            frequency: self.frequency,
            mhz: self.mhz,
            start: self.start,
            finish: self.finish,
        }
    }
}
