//! Decides which formula computes which traces, and measures what that costs in accuracy.
//!
//! Every choice rests on the scene alone: on a cost model and on probes that the CPU path
//! computes. So a scene gives one result, whatever the back end, the load or the shard.

use super::asymptotic::tables::Tables;
use super::asymptotic::tables::arrivals::Arrivals;
use super::asymptotic::tables::fit::TABLE_SPAN;
use super::asymptotic::terms::Asymptotic;
use super::exact::cpu;
use super::exact::grid::Grid;
use super::exact::quadrature::{MOST_NODES, Node, count_nodes, nodes};
use super::method::Method;
use super::probe::{Probe, Prober};
use super::wavefield::Wavefield;
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::base::numeric::{extent, geomspace, linspace};
use crate::data::geometry::Geometry;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// A chosen asymptotic method gets a warning above this misfit.
const WARNING_MISFIT: f64 = 0.1;
/// The traces on which a chosen asymptotic method is measured.
const CHECKED_TRACES: usize = 7;
/// Below this cost for `exact`, in nanoseconds for each wave, tables and probes would cost more
/// than they save.
const WORTH_PROBING: f64 = 2e7;
/// `auto` probes from the farthest distance in to this fraction of it.
const NEAREST_PROBE: f64 = 0.02;

/// One formula, with what its kernels read.
#[derive(Clone)]
pub enum Formula {
    Asymptotic(Asymptotic, Arc<Tables>),
    Exact(Arc<Vec<Node>>),
}

impl Formula {
    pub fn method(&self) -> Method {
        match self {
            Self::Asymptotic(Asymptotic::Brune, _) => Method::Brune,
            Self::Asymptotic(Asymptotic::Airy, _) => Method::Airy,
            Self::Exact(_) => Method::Exact,
        }
    }
}

pub struct Plan {
    /// The formula for every trace, unless a second one serves the distances in `far`.
    pub formulas: Vec<Formula>,
    far: Vec<RangeInclusive<f64>>,
    /// The greatest relative L2 difference from `exact` on the probe traces.
    pub misfit: Option<f64>,
    pub warnings: Vec<String>,
}

impl Plan {
    pub fn new(
        wavefield: &Wavefield,
        geometry: &Geometry,
        method: Method,
        tolerance: f64,
    ) -> Result<Self> {
        let planner = Planner { wavefield, geometry };
        match method.asymptotic() {
            Some(formula) => planner.chosen(formula),
            None if method == Method::Auto => planner.automatic(tolerance),
            None => Ok(Self::only(Formula::Exact(planner.nodes()?), Some(0.0))),
        }
    }

    pub fn only(formula: Formula, misfit: Option<f64>) -> Self {
        Self { formulas: vec![formula], far: Vec::new(), misfit, warnings: Vec::new() }
    }

    /// The index of the formula for a distance.
    pub fn formula_at(&self, distance: f64) -> usize {
        usize::from(self.far.iter().any(|range| range.contains(&distance)))
    }

    /// Cuts `traces` into runs that each have one formula.
    pub fn runs(&self, geometry: &Geometry, traces: Range<usize>) -> Vec<(usize, Range<usize>)> {
        if self.far.is_empty() {
            return vec![(0, traces)];
        }
        let mut runs: Vec<(usize, Range<usize>)> = Vec::new();
        for trace in traces {
            let formula = self.formula_at(geometry.distances.get(trace));
            match runs.last_mut() {
                Some((last, run)) if *last == formula => run.end += 1,
                _ => runs.push((formula, trace..trace + 1)),
            }
        }
        runs
    }
}

struct Planner<'a> {
    wavefield: &'a Wavefield,
    geometry: &'a Geometry,
}

impl Planner<'_> {
    fn nodes(&self) -> Result<Arc<Vec<Node>>> {
        nodes(self.wavefield, self.geometry).map(Arc::new)
    }

    fn tables(&self, formula: Asymptotic) -> Result<Arc<Tables>> {
        Tables::new(self.wavefield, self.geometry, formula).map(Arc::new)
    }

    /// The user's choice of formula, with its misfit.
    fn chosen(&self, formula: Asymptotic) -> Result<Plan> {
        let tables = self.tables(formula)?;
        let mut plan = Plan::only(Formula::Asymptotic(formula, tables.clone()), None);
        let name = plan.formulas[0].method().name();
        if count_nodes(self.wavefield, self.geometry) > MOST_NODES as f64 {
            plan.warnings.push(format!(
                "the misfit of {name} was not measured, since the exact integral is too large \
                 here; render a few shorter traces to see it"
            ));
            return Ok(plan);
        }
        let (distances, last) = (&self.geometry.distances, self.geometry.traces() - 1);
        let spread =
            linspace(0.0, last as f64, CHECKED_TRACES).map(|i| distances.get(i.round() as usize));
        let mut checked: Vec<f64> =
            spread.chain(distances.extremes()).filter(|&x| x != 0.0).collect();
        checked.sort_by(f64::total_cmp);
        checked.dedup();
        let probes =
            Prober::new(self.wavefield, self.geometry, &tables, &self.nodes()?).probe(&checked);
        let (best, worst) = extent(probes.iter().map(Probe::misfit));
        plan.misfit = Some(worst.max(0.0));
        if worst > WARNING_MISFIT {
            let percent = |misfit: f64| brief((100.0 * misfit).round());
            plan.warnings.push(format!(
                "{name} is off by up to {}% from the exact integral here ({}% at best); \
                 use method = \"auto\" or \"exact\"",
                percent(worst),
                percent(best)
            ));
        }
        Ok(plan)
    }

    fn automatic(&self, tolerance: f64) -> Result<Plan> {
        let nodes = match self.nodes() {
            Ok(nodes) => nodes,
            Err(too_large) => return self.chosen(Asymptotic::Airy).map_err(|_| too_large),
        };
        let mut plan = Plan::only(Formula::Exact(nodes.clone()), Some(0.0));
        let exact_cost = self.exact_cost(&nodes);
        let traces = self.geometry.traces();
        if exact_cost * (traces as f64) < WORTH_PROBING * self.wavefield.waves.len().max(1) as f64
            || traces < 128
        {
            return Ok(plan);
        }
        // Tables fail where there is no dispersion or too much phase, and `exact` serves then.
        let Ok(tables) = self.tables(Asymptotic::Airy) else { return Ok(plan) };
        let prober = std::cell::LazyCell::new(|| {
            Prober::new(self.wavefield, self.geometry, &tables, &nodes)
        });

        let extremes = self.geometry.distances.extremes();
        let (mut misfit, mut everywhere) = (0.0, true);
        for side in [1.0, -1.0] {
            let (nearest, farthest) =
                extent(extremes.iter().map(|x| x * side).filter(|&x| x > 0.0));
            if nearest > farthest {
                continue;
            }
            let first = nearest.max(NEAREST_PROBE * farthest);
            let ladder = geomspace(first, farthest, (traces / 128).clamp(8, 48)).map(|x| x * side);
            let cheaper: Vec<bool> =
                ladder.clone().map(|x| self.airy_cost(&tables, x) < exact_cost).collect();
            everywhere &= first == nearest && cheaper.contains(&true);
            if !cheaper.contains(&true) {
                continue;
            }
            let probes = prober.probe(&ladder.collect::<Vec<_>>());
            for (pair, cheaper) in probes.windows(2).zip(cheaper.windows(2)) {
                if cheaper == [true; 2] && prober.misfit_between(&pair[0], &pair[1]) < tolerance {
                    let (low, high) = extent([pair[0].distance, pair[1].distance]);
                    plan.far.push(low..=high);
                    misfit = pair.iter().map(Probe::misfit).fold(misfit, f64::max);
                } else {
                    everywhere = false;
                }
            }
        }
        let airy = Formula::Asymptotic(Asymptotic::Airy, tables.clone());
        if everywhere && !plan.far.is_empty() {
            return Ok(Plan::only(airy, Some(misfit)));
        }
        if plan.runs(self.geometry, 0..traces).iter().any(|run| run.0 == 1) {
            plan.formulas.push(airy);
            plan.misfit = Some(misfit);
        }
        Ok(plan)
    }

    /// Nanoseconds a trace, from timings of the CPU path. Only the ratio of the two costs matters.
    fn exact_cost(&self, nodes: &[Node]) -> f64 {
        let highest = nodes.last().map_or(0.0, |node| node.frequency);
        let length = Grid::new(self.geometry, highest, cpu::Exact::fft_length).length as f64;
        let per_node = 1.8 + 0.7 * self.wavefield.orbits() as f64;
        per_node * nodes.len() as f64
            + 0.09 * length * length.log2()
            + 0.25 * self.geometry.samples as f64
    }

    fn airy_cost(&self, tables: &Tables, distance: f64) -> f64 {
        let mut arrivals = Arrivals::default();
        tables.find_arrivals(self.geometry, distance, &mut arrivals);
        let roots = arrivals.roots.iter().map(|arrival| {
            let (cells, table) = (arrival.samples.len() as f64, &tables.roots[arrival.table]);
            let share = cells * arrival.step / f64::from(TABLE_SPAN);
            0.3 * cells + 15.0 * cells.min(share * table.intervals.len() as f64)
        });
        let envelope =
            |cells: usize, points: usize| 0.2 * cells as f64 + 40.0 * cells.min(points) as f64;
        let zones = arrivals.zones.iter().map(|arrival| envelope(arrival.samples.len(), 250));
        let edges = arrivals.edges.iter().map(|arrival| envelope(arrival.samples.len(), 5));
        0.15 * self.geometry.samples as f64 + roots.chain(zones).chain(edges).sum::<f64>()
    }
}
