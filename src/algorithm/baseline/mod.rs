//! The methods that the paper compares with, each as the paper describes it.

pub mod efsrg;
pub mod energy_to_beat;
pub mod esrg;
pub mod lec;
pub mod maxre;
pub mod mecrg;
pub mod mr;
pub mod ods;
pub mod rr;
