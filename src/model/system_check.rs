//! Checks what a whole system adds to a workflow: timing, places, links and chains.

use super::error::{Result, refuse};
use super::graph::Edge;
use super::limits;
use super::limits::check_bytes;
use super::rates::Rates;
use super::system::Chain;
use super::text::{listed, quoted};
use super::workflow::Workflow;
use super::workflow_check::check_ids;
use std::collections::HashSet;

impl Workflow {
    /// The rest of the workflow has been checked.
    pub(super) fn check_system(&self) -> Result<()> {
        let processors = self.processors.iter().map(|processor| &processor.id);
        let ids: HashSet<&String> = processors
            .chain(self.clusters.iter().map(|cluster| &cluster.id))
            .collect();
        let check_known =
            |field: &str, named: &[String]| match named.iter().find(|id| !ids.contains(id)) {
                Some(id) => refuse!("{field}: there is no processor or cluster {}", quoted(id)),
                None => Ok(()),
            };
        limits::LINKS.check(self.links.len())?;
        for link in &self.links {
            let ends = link.between.as_ref().map_or(&[][..], |ends| ends);
            let checked = check_known("between", ends).and_then(|()| link.check());
            checked.map_err(|error| error.at(format!("the {}", link.name())))?;
        }
        for edge in &self.edges {
            self.check_size(edge)
                .map_err(|error| error.at(self.edge_name(edge)))?;
        }
        if !self.is_system() {
            return Ok(());
        }
        for (index, task) in self.tasks.iter().enumerate() {
            let checked = task
                .constraints
                .check()
                .and_then(|()| check_known("on", &task.constraints.on));
            (checked.and_then(|()| self.check_has_host(index)))
                .map_err(|error| error.at(format!("task {}", quoted(&task.id))))?;
        }
        let rates = Rates::of(self)?;
        limits::JOB_EDGES.check(
            self.ordinary_edges()
                .map(|edge| rates.count(edge.from))
                .sum(),
        )?;
        self.check_chains(&rates)
    }

    fn check_size(&self, edge: &Edge) -> Result<()> {
        check_bytes(edge.bytes)?;
        if edge.bytes > 0.0 && edge.is_sampled {
            refuse!("it is sampled, so it cannot have bytes; give it a time instead");
        }
        if edge.bytes > 0.0 && self.links.is_empty() {
            refuse!("it has bytes, but there is no link to carry them; add one with its bandwidth");
        }
        if let Some(link) = self.common_link() {
            limits::check_time(link.timed(*edge).time)?;
        }
        Ok(())
    }

    fn check_has_host(&self, task: usize) -> Result<()> {
        let on = &self.tasks[task].constraints.on;
        match self.times(task).any(|time| time.is_some()) {
            true => Ok(()),
            false if on.is_empty() => {
                refuse!("there are only accelerators, and its time names none of them")
            }
            false => refuse!(
                "it may run only on {}, but has no time there; give it one, or let it run elsewhere",
                listed(on.iter().map(|id| quoted(id)), ", ", 4)
            ),
        }
    }

    fn check_chains(&self, rates: &Rates) -> Result<()> {
        if self.chains.is_empty() {
            return Ok(());
        }
        limits::CHAIN_STEPS.check(self.chains.iter().map(|chain| chain.tasks.len()).sum())?;
        check_ids("chain", self.chains.iter().map(|chain| chain.id.as_str()))?;
        let edges = self.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        for chain in &self.chains {
            (self.check_chain(chain, &edges, rates))
                .map_err(|error| error.at(format!("chain {}", quoted(&chain.id))))?;
        }
        Ok(())
    }

    fn check_chain(
        &self,
        chain: &Chain,
        edges: &HashSet<(usize, usize)>,
        rates: &Rates,
    ) -> Result<()> {
        if chain.tasks.is_empty() || chain.tasks.iter().any(|&task| task >= self.tasks.len()) {
            refuse!("it must list at least one task, and only tasks of this project");
        }
        if let Some(pair) = chain
            .tasks
            .windows(2)
            .find(|pair| !edges.contains(&(pair[0], pair[1])))
        {
            let missing = self.edge_name(&Edge::new(pair[0], pair[1], 0.0));
            refuse!("it must follow edges, but there is no {missing}");
        }
        if rates.hyperperiod.is_none() {
            refuse!("its latency runs from one period into the next, so the tasks need a period");
        }
        Ok(())
    }
}
