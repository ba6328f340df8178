//! Every tuning constant of the search. Changing any of them changes results.
//!
//! Effort is counted in *steps*, never in seconds, so a request has the same answer on every machine.
//! The user's effort scales each constant whose name ends in `_STEPS`.

// Effort.

/// Each "Search harder" multiplies the effort by this.
pub const EFFORT_FACTOR: f64 = 4.0;
/// The annealer's steps in one search, by the number of tasks. Between two rows they grow in a straight line.
pub const SEARCH_STEPS: [(usize, usize); 5] = [
    (0, 1_000_000),
    (9, 3_300_000),
    (25, 17_000_000),
    (60, 25_000_000),
    (200, 28_000_000),
];
/// On the largest graphs, a search is still worth this many sweeps.
pub const FEWEST_SWEEPS: usize = 120;
/// The share of a search's steps that is enough when no time is to be kept to.
pub const SHARE_WITHOUT_LIMIT: f64 = 0.15;
/// For the shortest schedule, the annealer and the branch and bound take turns: a share of a search,
/// and then the steps of a proof.
pub const TURNS_STEPS: [(f64, usize); 4] = [
    (0.0, 150_000),
    (0.02, 300_000),
    (0.1, 600_000),
    (0.9, 4_000_000),
];
/// Saving that schedule's energy then takes this share of a search, and this share of what finding it took.
pub const SHARES_FOR_SAVING: (f64, f64) = (0.01, 0.25);
/// A deadline is tight if it takes this many times the least energy. Runs then differ by several percent,
/// so on continuous frequencies the search is repeated. Smaller graphs have many runs in one search.
pub const TIGHT_ENERGY: f64 = 1.15;
pub const RESTARTS: usize = 3;
pub const TASKS_FOR_RESTARTS: std::ops::RangeInclusive<usize> = 31..=120;
/// Branch and bound on the energy within a deadline, up to this many tasks.
pub const BRANCHING_STEPS: usize = 3_000_000;
pub const MOST_TASKS_FOR_BRANCHING: usize = 30;
/// A bound on levels that is sought for its own sake.
pub const BOUND_STEPS: usize = 3_000_000;

// List scheduling.

/// The multipliers of time for the first plans, in units of the mean power.
pub const TIME_MULTIPLIERS: [f64; 6] = [0.002, 0.02, 0.1, 0.4, 2.0, 100.0];
/// A multiplier of time is searched this far, in logs, to each side of the mean power.
pub const LOG_MULTIPLIER_RANGE: f64 = 7.0;
/// The most list schedules for one setting of the clocks, and the most tasks times processors in them.
pub const MOST_LISTS: usize = 5;
pub const MOST_LISTED_CELLS: usize = 30_000;

/// A task that finishes late by all the work pays this many times all the energy.
pub const COST_OF_LISTED_LATENESS: f64 = 100.0;

// Shared clocks.

/// For each step of the annealer, the clocks' bounds may take this many of their own quicker ones.
pub const BOUND_STEPS_PER_STEP: f64 = 3.5;
pub const BOUND_STEPS_PER_STEP_IN_WINDOWS: f64 = 0.2;
/// For each task on each processor that is list scheduled at those settings, they must have this many.
pub const BOUND_STEPS_PER_LISTED_CELL: usize = 160;
/// How many settings a bisection on the multiplier of time visits.
pub const SETTINGS_BY_MULTIPLIER: usize = 7;
/// So many settings are bounded or list scheduled at once, on as many cores as there are.
pub const SETTINGS_AT_ONCE: usize = 4;
/// Up to this many clocks, one going up and another down is a neighbouring setting too.
pub const MOST_CLOCKS_PAIRED: usize = 4;

// Successive halving.

pub const MOST_ROUNDS: usize = 5;
/// The most candidates in the first round, and what each round divides their number by.
pub const MOST_CANDIDATES: f64 = 32.0;
pub const HALVING: f64 = 1.8;
/// A candidate is ranked this share of the way from its estimate to its bound.
pub const OPTIMISM: f64 = 0.4;
/// A run of fewer sweeps tells little. One of more sweeps for each task is better spent on two runs,
/// though by the last round a run may be twice that.
pub const SHORTEST_RUN: f64 = 25.0;
pub const LONGEST_RUN_PER_TASK: f64 = 8.0;
/// How far down the cooling schedule a run starts that keeps the outline of its first solution.
pub const WARM_START: f64 = 0.35;
/// Of the other runs that have their full length, every second one starts this far above the schedule.
/// With heavy transfers, the usual heat does not break up the groups of the first solution.
pub const OVERHEATING: f64 = 0.4;
/// A run that is `e` times too short starts this much further down, since it has no time to cool.
pub const COOLER_IF_SHORT: f64 = 0.08;
pub const COOLEST_START: f64 = 0.6;
/// What a share too much of the limit, or of the hazard, is taken to cost once it is repaired.
pub const COST_OF_OVERRUN: f64 = 3.0;
/// The same for a share of all the work that finds no room within its window.
pub const COST_OF_LATENESS: f64 = 1.0;
pub const COST_OF_EXCESS_HAZARD: f64 = 0.5;

// Annealing. Each pair is a value at the start and at the end of the cooling schedule.

/// In units of what the time of one task on a critical path costs.
pub const TEMPERATURE: [f64; 2] = [0.2, 0.003];
/// A task that is not critical has this share of that temperature, and this share of its like in energy.
pub const HEAT_OFF_PATH: f64 = 0.03;
pub const HEAT_OF_ENERGY: f64 = 0.2;
/// `τ` of the soft maximum, in units of the time of one task on a critical path.
pub const SOFTNESS: [f64; 2] = [0.15, 0.02];
pub const MOVES_PER_TASK: usize = 8;
/// What a move takes beside timing.
pub const STEPS_PER_MOVE: usize = 6;

// Annealing where tasks have windows.

/// How many tasks a move is timed for. It must be more than any move changes, which is `GROUP_SPAN`.
pub const LOOK_AHEAD: usize = 50;
pub const STEPS_PER_RESERVATION: usize = 3;
/// About this many timings of those are made at each task.
pub const TIMINGS_PER_TASK: usize = 3;
/// In place of `SEARCH_STEPS`, `FEWEST_SWEEPS` and `HEAT_OF_ENERGY`.
pub const WINDOWS_STEPS: [(usize, usize); 5] = [
    (0, 2_000_000),
    (15, 40_000_000),
    (40, 55_000_000),
    (100, 90_000_000),
    (2000, 820_000_000),
];
pub const FEWEST_SWEEPS_IN_WINDOWS: usize = 60;
pub const HEAT_OF_ENERGY_IN_WINDOWS: f64 = 1.0;
/// A small system that ends this far above its bound may be a hard packing, and gets this share more.
pub const GAP_FOR_REPACKING: f64 = 1.01;
pub const SHARE_FOR_REPACKING: f64 = 3.0;
pub const MOST_TASKS_FOR_REPACKING: usize = 50;
/// A task counts towards the makespan from this many times `τ` under it.
pub const SOFTNESSES_UNDER_MAKESPAN: f64 = 2.0;

/// In shares of the objective, for being late by all the work. The first is for each task, since a
/// large solution that has lost its deadlines is slow to find them all again.
pub const FIRST_LATENESS_MULTIPLIER: f64 = 0.2;
pub const LATENESS_MULTIPLIER_RANGE: (f64, f64) = (0.1, 1e4);
/// After a sweep that ends on time, it falls this share of what it would have risen.
pub const RELIEF_WHEN_ON_TIME: f64 = 1.0;

// Penalties.

/// A whole violation would raise a penalty's slope by this many times its multiplier.
pub const STIFFNESS: [f64; 2] = [5.0, 60.0];
/// A whole violation is a whole deadline, so many times the allowed hazard, or so many times what a
/// budget has above the least energy.
pub const WHOLE_HAZARD: f64 = 2.0;
pub const WHOLE_SPARE_ENERGY: f64 = 5.0;
/// That spare energy is taken to be at least this share of the budget.
pub const LEAST_SPARE_ENERGY: f64 = 1e-3;
/// Multipliers are in shares of the objective, for a whole violation.
pub const FIRST_DEADLINE_MULTIPLIER: f64 = 0.5;
pub const FIRST_BUDGET_MULTIPLIER: f64 = 1.5;
pub const LEAST_FIRST_HAZARD_MULTIPLIER: f64 = 0.1;
/// With backups the relaxation finds hazard all but free, yet a run that starts by dropping them seldom finds room for them again.
pub const LEAST_FIRST_HAZARD_MULTIPLIER_IN_STANDBY: f64 = 10.0;
pub const MULTIPLIER_RANGE: (f64, f64) = (1e-3, 1e3);
/// How far the log of a multiplier can move in a whole run, and the range of that for one sweep.
pub const GAIN_PER_RUN: f64 = 25.0;
pub const GAIN_PER_SWEEP: (f64, f64) = (0.2, 1.0);

// Operators. Their weights are beside their list, in `operators/mod.rs`.

/// How far past the cursor a partner may be, and a member of a group.
pub const PARTNER_SPAN: usize = 14;
pub const GROUP_SPAN: usize = 48;
/// From this many tasks on, moves that change one task are tried twice as often, being so much quicker.
pub const FEWEST_TASKS_FOR_LOCAL: usize = 100;
/// A cluster grows along each edge with one of these chances.
pub const COHESIONS: [f64; 3] = [0.4, 0.7, 1.0];
/// The share of destinations that are a neighbour's processor. Half the others are among a task's best kinds.
pub const SHARE_TO_NEIGHBOURS: f64 = 0.55;
pub const BEST_KINDS: usize = 8;
/// One move changes a level by at most one of this many parts of all the levels.
pub const STRIDES_ACROSS_LEVELS: usize = 4;
/// The shares of relocated copies that keep their duration, and that change their level a little.
pub const SHARE_SAME_DURATION: f64 = 0.3;
pub const SHARE_NEAR_LEVEL: f64 = 0.3;

// Standby.

/// A task whose hazard is under this share of an equal part of the target's gets no further copy.
pub const NEGLIGIBLE_HAZARD: f64 = 0.05;
/// With time free, a further backup always saves a little. It is left out unless it saves this share of its task's cost.
pub const LEAST_GAIN_OF_BACKUP: f64 = 3e-4;
/// A list schedule tries so many processors for a task's first copy, and so many others for its backups.
pub const LISTED_FIRST_HOSTS: usize = 2;
pub const LISTED_BACKUP_HOSTS: usize = 3;

/// A small graph that is not near its bound gets this share of a search more, in which copies fill openings.
/// Up to so many tasks a search is very short, and it gets the second share.
pub const SHARES_FOR_INTERLEAVING: [f64; 2] = [0.5, 2.5];
pub const MOST_TASKS_FOR_LONG_INTERLEAVING: usize = 12;

/// A larger one gets this share of every search, since the search with replicas alone may follow.
pub const SHARE_IN_STANDBY: f64 = 0.7;
