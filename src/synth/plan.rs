//! Decides which formula computes which traces, and measures what that costs in accuracy.
//!
//! Every choice rests on the scene alone: on a cost model and on probes that the CPU path
//! computes. So a scene gives one result, whatever the back end, the load or the shard.

use super::asymptotic::tables::Tables;
use super::asymptotic::terms::Asymptotic;
use super::cost;
use super::exact::quadrature::{MOST_NODES, Node, count_nodes, nodes};
use super::method::Method;
use super::probe::{Probe, Prober};
use super::wavefield::Wavefield;
use crate::base::cost::Cost;
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::base::numeric::{extent, geomspace, linspace};
use crate::data::geometry::Geometry;
use std::cell::LazyCell;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// A chosen asymptotic method gets a warning above this misfit.
const WARNING_MISFIT: f64 = 0.1;
/// The traces on which a chosen asymptotic method is measured.
const CHECKED_TRACES: usize = 7;
/// Below this cost for `exact`, in seconds for each wave, tables and probes would cost more
/// than they save.
const WORTH_PROBING: f64 = 0.01;
/// `auto` probes from the farthest distance in to this fraction of it.
const NEAREST_PROBE: f64 = 0.02;
/// It takes one probe for so many traces, which keeps their cost to a few per cent,
const TRACES_PER_PROBE: usize = 128;
/// but within these bounds on each side.
const LEAST_PROBES: usize = 8;
const MOST_PROBES: usize = 48;
/// A plan's cost is the mean of this many traces, spread over the section.
const COSTED_TRACES: usize = 9;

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

    /// That of all the traces.
    pub fn cost(&self, wavefield: &Wavefield, geometry: &Geometry) -> Cost {
        let mut exact = None;
        let mut cost_at = |distance: f64| match &self.formulas[self.formula_at(distance)] {
            Formula::Exact(nodes) => {
                *exact.get_or_insert_with(|| cost::of_exact(wavefield, geometry, nodes))
            }
            Formula::Asymptotic(_, tables) => cost::of_asymptotic(tables, geometry, distance),
        };
        let traces = linspace(0.0, (geometry.traces() - 1) as f64, COSTED_TRACES);
        let costs = traces.map(|trace| cost_at(geometry.distances.get(trace as usize)));
        costs.sum::<Cost>() * (geometry.traces() as f64 / COSTED_TRACES as f64)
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
        let traces = self.geometry.traces();
        if traces < TRACES_PER_PROBE {
            return Ok(plan);
        }
        let exact_seconds = cost::of_exact(self.wavefield, self.geometry, &nodes).seconds();
        let waves = self.wavefield.waves.len().max(1);
        if exact_seconds * (traces as f64) < WORTH_PROBING * waves as f64 {
            return Ok(plan);
        }
        // Tables fail where there is no dispersion or too much phase, and `exact` serves then.
        let Ok(tables) = self.tables(Asymptotic::Airy) else { return Ok(plan) };

        let trial = Trial { tables: &tables, nodes: &nodes, exact_seconds, tolerance };
        let Served { ranges, misfit, is_everywhere } = self.served(&trial);
        let airy = Formula::Asymptotic(Asymptotic::Airy, tables.clone());
        if is_everywhere && !ranges.is_empty() {
            return Ok(Plan::only(airy, Some(misfit)));
        }
        plan.far = ranges;
        if plan.runs(self.geometry, 0..traces).iter().any(|&(formula, _)| formula == 1) {
            plan.formulas.push(airy);
            plan.misfit = Some(misfit);
        }
        Ok(plan)
    }

    /// Where `airy` is both cheaper and accurate, between the rungs of a ladder of probes on each
    /// side of the source.
    fn served(&self, trial: &Trial<'_>) -> Served {
        let Self { wavefield, geometry } = *self;
        let prober = LazyCell::new(|| Prober::new(wavefield, geometry, trial.tables, trial.nodes));
        let is_cheaper = |&distance: &f64| {
            cost::of_asymptotic(trial.tables, geometry, distance).seconds() < trial.exact_seconds
        };
        let rungs = (geometry.traces() / TRACES_PER_PROBE).clamp(LEAST_PROBES, MOST_PROBES);
        let extremes = geometry.distances.extremes();

        let mut served = Served { ranges: Vec::new(), misfit: 0.0, is_everywhere: true };
        for side in [1.0, -1.0] {
            let sizes = extremes.iter().map(|distance| distance * side);
            let (nearest, farthest) = extent(sizes.filter(|&size| size > 0.0));
            if nearest > farthest {
                continue;
            }
            let first = nearest.max(NEAREST_PROBE * farthest);
            let ladder: Vec<f64> = geomspace(first, farthest, rungs).map(|x| x * side).collect();
            let cheaper: Vec<bool> = ladder.iter().map(is_cheaper).collect();
            served.is_everywhere &= first == nearest && cheaper.contains(&true);
            if !cheaper.contains(&true) {
                continue;
            }

            for (pair, cheaper) in prober.probe(&ladder).windows(2).zip(cheaper.windows(2)) {
                let is_accurate = || prober.misfit_between(&pair[0], &pair[1]) < trial.tolerance;
                if cheaper == [true; 2] && is_accurate() {
                    let (low, high) = extent([pair[0].distance, pair[1].distance]);
                    served.ranges.push(low..=high);
                    served.misfit = pair.iter().map(Probe::misfit).fold(served.misfit, f64::max);
                } else {
                    served.is_everywhere = false;
                }
            }
        }
        served
    }
}

/// What `airy` is tried with, and must beat.
struct Trial<'a> {
    tables: &'a Arc<Tables>,
    nodes: &'a [Node],
    /// What a trace takes by `exact`.
    exact_seconds: f64,
    tolerance: f64,
}

/// The distances that `airy` may serve.
struct Served {
    ranges: Vec<RangeInclusive<f64>>,
    /// The greatest at their probes.
    misfit: f64,
    /// Whether they hold every receiver.
    is_everywhere: bool,
}
