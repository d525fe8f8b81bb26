//! The methods of [`Model`] that solve for its modes.

use super::dispersion::{ModeSearch, angular, family_modes, merged};
use super::layers::Solver;
use super::layers::field::Field;
use super::layers::guide::Guide;
use super::layers::limits::caveat;
use super::layers::stack::Stack;
use super::mode_shape::ModeShape;
use super::modes::search::{Follower, modes_at};
use super::modes::{Point, Waveguide};
use crate::base::error::{Result, refuse};
use crate::data::curve::WaveType;
use crate::data::mode::{Caveat, Mode};
use crate::data::model::Model;

/// A mode lies within this fraction of its wavenumber, by either solver.
const ROOT_ERROR: f64 = 1e-6;

impl Model {
    /// The phase velocities (m/s) of the slowest `modes` at each frequency (Hz), slowest first.
    ///
    /// A list is shorter where fewer modes are trapped. This is the quick way to a curve;
    /// [`Self::modes`] gives more.
    ///
    /// ```
    /// use wavetrain::{Layer, Model, WaveType};
    ///
    /// let soil = Layer::new(5.0, 400.0, 200.0, 1800.0);
    /// let rock = Layer::new(0.0, 1200.0, 600.0, 2000.0);
    /// let model = Model::new([soil, rock])?;
    /// let velocities = model.phase_velocities(WaveType::Love, &[10.0, 30.0], 2)?;
    /// // The first higher mode is cut off below 21.2 Hz.
    /// assert_eq!(velocities[0].len(), 1);
    /// assert!(200.0 < velocities[1][0] && velocities[1][0] < velocities[1][1]);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::modes`].
    pub fn phase_velocities(
        &self,
        wave: WaveType,
        frequencies: &[f64],
        modes: usize,
    ) -> Result<Vec<Vec<f64>>> {
        let omegas = angular(frequencies)?;
        let mut velocities = vec![Vec::new(); omegas.len()];
        for guide in ModeSearch::new(wave).guides(self)? {
            for (list, crossings) in velocities.iter_mut().zip(modes_at(&*guide, &omegas, modes)?) {
                list.extend(crossings.iter().map(|crossing| guide.phase_velocity(crossing.point)));
                list.sort_by(f64::total_cmp);
                list.truncate(modes);
            }
        }
        Ok(velocities)
    }

    /// Every trapped mode at these frequencies (Hz): all of mode 0, then of mode 1, and so on.
    ///
    /// ```
    /// use wavetrain::{Layer, ModeSearch, Model};
    ///
    /// let poisson = Model::new([Layer::new(0.0, 1000.0 * 3f64.sqrt(), 1000.0, 2000.0)])?;
    /// let mode = poisson.modes(&[5.0], ModeSearch::default())?[0];
    /// assert!((mode.phase_velocity - 919.4).abs() < 0.01);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the wave is neither Rayleigh nor Love, a frequency is not from 1e-9 to 1e12 Hz or is
    /// too low for a floating solid to be solved, or the modes are too many to find.
    pub fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        let of_guide = |guide: &dyn Guide| {
            let describe = |point| described(guide, point);
            family_modes(guide, search.wave, frequencies, search.modes, describe)
        };
        let guides = search.guides(self)?;
        let found = guides.iter().map(|guide| of_guide(&**guide)).collect::<Result<_>>()?;
        Ok(merged(found, frequencies, search.modes))
    }

    /// The caveat of the slowest mode at a frequency (rad/s), if that is trapped and has one.
    pub(crate) fn caveat_at(&self, love: bool, omega: f64) -> Option<Caveat> {
        let stack = Stack::new(self, love);
        if omega < stack.lowest_frequency() {
            return Some(Caveat::Gravity);
        }
        let point = Follower::new(&stack, &[], 1).next(omega).first()?.point;
        described(&stack, point).caveat
    }

    /// The shape of a mode that [`Self::modes`] found.
    ///
    /// ```
    /// use wavetrain::{Layer, ModeSearch, Model, Solver};
    ///
    /// let poisson = Model::new([Layer::new(0.0, 1000.0 * 3f64.sqrt(), 1000.0, 2000.0)])?;
    /// let mode = poisson.modes(&[5.0], ModeSearch::default())?[0];
    /// let surface = poisson.shape(&mode, Solver::Exact)?.motion(0.0);
    /// assert!((surface.horizontal / surface.vertical - 0.681).abs() < 1e-3);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the mode is neither a Rayleigh nor a Love wave, or has no positive, finite wavenumber.
    pub fn shape(&self, mode: &Mode, solver: Solver) -> Result<ModeShape> {
        let guides = ModeSearch::new(mode.wave).by(solver).guides(self)?;
        let Point { k, .. } = Point::of(mode);
        if !(k > 0.0 && k.is_finite()) {
            refuse!(
                "a mode needs a positive frequency and phase velocity to have a shape; \
                 take one from Model::modes"
            );
        }
        let point = guides[0].stack().flat_point(mode);
        // Of several runs of solids, the mode is that of the one whose count steps there.
        let has_mode = |guide: &dyn Guide| {
            let count = |factor: f64| guide.secular(point.omega, factor * point.k).count;
            count(1.0 - ROOT_ERROR) != count(1.0 + ROOT_ERROR)
        };
        let lids = guides.len() - 1;
        let own = guides[..lids].iter().position(|guide| has_mode(&**guide)).unwrap_or(lids);
        Ok(ModeShape::new(self, &*guides[own], point))
    }
}

/// What a mode's eigenfunction says of it.
fn described(guide: &dyn Guide, point: Point) -> Mode {
    let stack = guide.stack();
    let eigenfunction = guide.eigenfunction(point);
    let energies = eigenfunction.energies();

    let ground = Field::new(stack, point, stack.ground, eigenfunction.state(stack.ground));
    let ellipticity = -ground.u / ground.w;
    let skin_depth = point.skin_depth(stack.half_space_for(point).layer.vs);
    Mode {
        group_velocity: energies.group_velocity,
        q: energies.inverse_q.recip(),
        ellipticity: ellipticity.is_finite().then_some(ellipticity),
        skin_depth: skin_depth.is_finite().then_some(skin_depth),
        caveat: caveat(stack, point, &*eigenfunction, &energies),
        ..Mode::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::layer::Layer;

    #[test]
    fn a_mode_with_no_wavenumber_has_no_shape() {
        let model = Model::new([Layer::new(0.0, 2000.0, 1000.0, 2000.0)]).unwrap();
        let motionless = Mode { frequency: 5.0, ..Mode::default() };
        for mode in [Mode::default(), motionless] {
            for solver in [Solver::Exact, Solver::Ritz] {
                assert!(model.shape(&mode, solver).is_err(), "{mode:?}, {solver:?}");
            }
        }
    }
}
