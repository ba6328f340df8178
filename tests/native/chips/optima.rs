//! Frontier against the answers of CP-SAT, on chips.

#[test]
fn frontier_is_within_half_a_percent_of_each_proved_optimum() {
    crate::common::check_against_cp_sat("chips", 1.005);
}
