//! Tasks and processors have index types of their own, so that the search cannot mix them up.

use index_vec::{IndexVec, define_index_type};

define_index_type! {
    pub struct TaskId = u32;
    DISABLE_MAX_INDEX_CHECK = true;
}

define_index_type! {
    pub struct ProcessorId = u16;
    DISABLE_MAX_INDEX_CHECK = true;
}

pub type ByTask<T> = IndexVec<TaskId, T>;
pub type ByProcessor<T> = IndexVec<ProcessorId, T>;
