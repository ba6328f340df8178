//! The editor's changes to rates, deadlines, places, links and chains, and what keeps those whole
//! through other edits.

use super::error::{Result, bad_input, refuse};
use super::numeric::greatest;
use super::quantity::Quantity;
use super::rates::{graphs_of, period_givers};
use super::system::{Chain, Constraints, NetworkLink};
use super::text::quoted;
use super::workflow::{Workflow, item};
use std::collections::VecDeque;

/// The first number of each is a task, an edge, a link or a chain.
#[derive(Clone, Debug)]
pub enum SystemEdit {
    /// For the task's whole graph.
    Period(usize, Option<Quantity>),
    Release(usize, Option<f64>),
    Deadline(usize, Option<f64>),
    On(usize, Vec<String>),
    Critical(usize, bool),
    Bytes(usize, f64),
    Sampled(usize, bool),
    /// It goes before those that are less particular about their ends, since the first that fits holds.
    AddLink(NetworkLink),
    SetLink(usize, NetworkLink),
    DeleteLink(usize),
    AddChain(Chain),
    RenameChain(usize, String),
    DeleteChain(usize),
}

impl Workflow {
    pub(super) fn apply_to_system(&mut self, edit: SystemEdit) -> Result<()> {
        match edit {
            SystemEdit::Period(task, period) => self.set_period(task, period)?,
            SystemEdit::Release(task, time) => self.constraints(task)?.release = time,
            SystemEdit::Deadline(task, time) => self.constraints(task)?.deadline = time,
            SystemEdit::On(task, ids) => self.constraints(task)?.on = ids,
            SystemEdit::Critical(task, flag) => self.constraints(task)?.is_critical = flag,
            SystemEdit::Bytes(edge, bytes) => item(&mut self.edges, edge)?.bytes = bytes,
            SystemEdit::Sampled(edge, flag) => {
                self.spread_periods();
                item(&mut self.edges, edge)?.is_sampled = flag;
            }
            SystemEdit::AddLink(link) => self.add_link(link)?,
            SystemEdit::SetLink(index, link) => *item(&mut self.links, index)? = link,
            SystemEdit::DeleteLink(index) => {
                item(&mut self.links, index)?;
                self.links.remove(index);
            }
            SystemEdit::AddChain(chain) => self.chains.push(chain),
            SystemEdit::RenameChain(index, id) => {
                item(&mut self.chains, index)?.id = id.trim().into()
            }
            SystemEdit::DeleteChain(index) => {
                item(&mut self.chains, index)?;
                self.chains.remove(index);
            }
        }
        Ok(())
    }

    fn constraints(&mut self, task: usize) -> Result<&mut Constraints> {
        Ok(&mut item(&mut self.tasks, task)?.constraints)
    }

    fn set_period(&mut self, task: usize, typed: Option<Quantity>) -> Result<()> {
        self.constraints(task)?;
        let period = typed
            .map(|period| period.in_units(self.units))
            .transpose()?;
        let graphs = graphs_of(self);
        for (member, _) in self
            .tasks
            .iter_mut()
            .zip(&graphs)
            .filter(|(_, graph)| **graph == graphs[task])
        {
            member.constraints.period = period;
            member.constraints.is_period_absolute = typed.is_some_and(Quantity::has_unit);
        }
        Ok(())
    }

    fn add_link(&mut self, link: NetworkLink) -> Result<()> {
        let sorted = |link: &NetworkLink| {
            let [one, other] = link.between.clone()?;
            Some(if one < other {
                [one, other]
            } else {
                [other, one]
            })
        };
        if self
            .links
            .iter()
            .any(|other| sorted(other) == sorted(&link))
        {
            refuse!("there is a {} already; change that one", link.name());
        }
        let is_cluster = |id: &&String| self.clusters.iter().any(|cluster| cluster.id == **id);
        let breadth = |link: &NetworkLink| {
            link.between
                .as_ref()
                .map_or(3, |ends| ends.iter().filter(is_cluster).count())
        };
        let place = self
            .links
            .iter()
            .position(|other| breadth(other) > breadth(&link));
        self.links.insert(place.unwrap_or(self.links.len()), link);
        Ok(())
    }

    /// Gives each graph's period to all its tasks, so that every part keeps it if the graph is split.
    pub(super) fn spread_periods(&mut self) {
        let graphs = graphs_of(self);
        let givers = period_givers(self, &graphs).unwrap_or_default();
        for (task, &graph) in graphs.iter().enumerate() {
            if let Some(&Some(giver)) = givers.get(graph) {
                let Constraints {
                    period,
                    is_period_absolute,
                    ..
                } = self.tasks[giver].constraints;
                let own = &mut self.tasks[task].constraints;
                (own.period, own.is_period_absolute) = (period, is_period_absolute);
            }
        }
    }

    pub(super) fn with_periods_spread(&self) -> Self {
        let mut workflow = self.clone();
        workflow.spread_periods();
        workflow
    }

    /// While a system is being drawn, graphs that have no period yet take the longest, as the project's.
    pub fn lend_period(&mut self) {
        if self.period.is_some() || !self.has_rates() {
            return;
        }
        if period_givers(self, &graphs_of(self)).is_ok_and(|givers| givers.contains(&None)) {
            let all = || self.tasks.iter().map(|task| &task.constraints);
            let longest = Some(greatest(all().filter_map(|task| task.period)));
            self.is_period_absolute =
                all().any(|task| task.period == longest && task.is_period_absolute);
            self.period = longest;
        }
    }

    /// Whether an edge between them must be sampled. A task on its own, with no period, joins the other's graph.
    pub fn have_different_rates(&self, one: usize, other: usize) -> bool {
        let rates = self.rates();
        let has_rate = |task: usize| {
            self.tasks[task].constraints.period.is_some()
                || self
                    .edges
                    .iter()
                    .any(|edge| edge.from == task || edge.to == task)
        };
        rates.period_of(one) != rates.period_of(other) && has_rate(one) && has_rate(other)
    }

    /// Through the tasks that the text names, with commas or arrows between, by the fewest edges.
    pub fn chain_through(&self, text: &str) -> Result<Chain> {
        let find = |name: &str| {
            let by_id = self.tasks.iter().position(|task| task.id == name);
            let task = by_id.or_else(|| {
                self.tasks
                    .iter()
                    .position(|task| task.name().eq_ignore_ascii_case(name))
            });
            task.ok_or_else(|| bad_input!("there is no task {}", quoted(name)))
        };
        let text = text.replace("->", ",");
        let names = text
            .split([',', '→'])
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let stops: Vec<usize> = names.map(find).collect::<Result<_>>()?;
        let [first, .., last] = stops[..] else {
            refuse!("name the first task and the last, with a comma between");
        };
        let mut tasks = vec![first];
        for pair in stops.windows(2) {
            tasks.extend(self.way_between(pair[0], pair[1])?);
        }
        let id = format!(
            "{} to {}",
            self.tasks[first].name(),
            self.tasks[last].name()
        );
        Ok(Chain { id, tasks })
    }

    /// The tasks after `from`, by a breadth-first search backwards from `to`.
    fn way_between(&self, from: usize, to: usize) -> Result<Vec<usize>> {
        let mut inputs = vec![Vec::new(); self.tasks.len()];
        self.edges
            .iter()
            .for_each(|edge| inputs[edge.to].push(edge.from));
        let (mut next, mut queue) = (vec![None; inputs.len()], VecDeque::from([to]));
        while let Some(task) = queue.pop_front() {
            for &input in &inputs[task] {
                if next[input].is_none() {
                    next[input] = Some(task);
                    queue.push_back(input);
                }
            }
        }
        let way = Vec::from_iter(std::iter::successors(next[from], |&task| {
            next[task].filter(|_| task != to)
        }));
        if way.is_empty() {
            refuse!(
                "no edges lead from {} to {}",
                quoted(&self.tasks[from].id),
                quoted(&self.tasks[to].id)
            );
        }
        Ok(way)
    }

    /// The chains whose tasks all have a new index.
    pub(super) fn chains_renumbered(&self, index: &dyn Fn(usize) -> Option<usize>) -> Vec<Chain> {
        let renumbered = |chain: &Chain| {
            Some(Chain {
                id: chain.id.clone(),
                tasks: chain
                    .tasks
                    .iter()
                    .map(|&task| index(task))
                    .collect::<Option<_>>()?,
            })
        };
        self.chains.iter().filter_map(renumbered).collect()
    }

    /// Deleting part of a chain would lose the chain without a word.
    pub(super) fn check_in_no_chain(&self, is_deleted: &dyn Fn(&[usize]) -> bool) -> Result<()> {
        match self.chains.iter().find(|chain| is_deleted(&chain.tasks)) {
            Some(chain) => refuse!(
                "that is part of the chain {}; delete the chain first",
                quoted(&chain.id)
            ),
            None => Ok(()),
        }
    }

    /// Follows a processor or a cluster to its new id.
    pub(super) fn follow_id(&mut self, old: &str, new: &str) {
        let places = self
            .tasks
            .iter_mut()
            .flat_map(|task| &mut task.constraints.on);
        let ends = self
            .links
            .iter_mut()
            .flat_map(|link| link.between.iter_mut().flatten());
        for id in places.chain(ends).filter(|id| *id == old) {
            *id = new.into();
        }
    }

    /// After processors or clusters were deleted. A task's last place stays, for the check to refuse.
    pub(super) fn forget_deleted_ids(&mut self) {
        let platform = self.platform();
        self.links
            .retain(|link| link.between.iter().flatten().all(|id| platform.has_id(id)));
        for on in self.tasks.iter_mut().map(|task| &mut task.constraints.on) {
            if on.iter().any(|id| platform.has_id(id)) {
                on.retain(|id| platform.has_id(id));
            }
        }
    }
}
