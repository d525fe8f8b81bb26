//! Sorts records into lines: the traces of one shot and component on one side of the source.

use super::clipping::unclipped;
use crate::analysis::masw::options::MaswOptions;
use crate::analysis::masw::picks::AirWave;
use crate::analysis::masw::shot::Shot;
use crate::analysis::masw::{self, polarity, sorting};
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, linspace, median};
use crate::base::setting::Setting;
use crate::data::curve::{CurvePoint, WaveType};
use crate::data::gather::Gather;
use crate::data::motion::{Component, Quantity};
use crate::medium::response::surface::Survey;

/// More shots than this are no longer of one site.
const MOST_SHOTS: usize = 100;
/// A line is thinned to its share of this many traces, within these limits. More would add time,
/// and little that their neighbours do not say.
const ALL_TRACES: usize = 800;
const LINE_TRACES: (usize, usize) = (24, 96);
/// A thinned line's gaps grow, since short waves die near the source: its places go as this power.
const THINNING: f64 = 1.5;
/// A side with fewer traces says too little once the source's phase is fitted.
const LEAST_TRACES: usize = 3;
/// Nearer than this fraction of the greatest offset, a trace is all but on the plate, and the force
/// is no point.
const NEAREST: f64 = 0.015;

/// Ridges up to this multiple of the fundamental's last velocity set the band. Faster ones are P
/// waves or aliases, which go on to frequencies that say nothing of vs.
const SURFACE_WAVES: f64 = 2.0;
/// A direction with under this fraction of another's energy was not struck. Uneven ground and
/// tilted geophones pass about a tenth across.
const LEAST_ENERGY: f64 = 0.2;

/// A shot's traces of one component, with its letter.
type Lettered<'a> = (Option<char>, sorting::Part<'a>);

/// One component of one shot.
pub struct Blow {
    pub shot: Shot,
    /// Where it is known.
    pub component: Option<Component>,
    pub survey: Survey,
    pub air: Option<AirWave>,
}

/// One side of a blow.
pub struct Line {
    /// The place of that blow among all.
    pub blow: usize,
    pub shot: Shot,
}

/// All the shots of an inversion.
#[derive(Default)]
pub struct Spreads {
    pub blows: Vec<Blow>,
    pub lines: Vec<Line>,
    /// Each blow's slowest ridge at each frequency, whether or not its mode is known.
    pub slowest: Vec<CurvePoint>,
    /// All the ridges of the ground's waves.
    pub ridges: Vec<CurvePoint>,
    pub warnings: Vec<String>,
}

impl Blow {
    pub fn wave(&self) -> WaveType {
        if self.survey == Survey::Transverse { WaveType::Love } else { WaveType::Rayleigh }
    }
}

impl Spreads {
    /// `wave` is that of records which name no component.
    ///
    /// # Errors
    /// If a record is of no ground motion, or as for [`masw`](crate::masw); or if no shot has
    /// waves.
    pub fn new(records: &[Gather], wave: WaveType, options: &MaswOptions) -> Result<Self> {
        let mut spreads = Self::default();
        for record in records {
            if matches!(record.section.quantity, Quantity::Pressure | Quantity::StrainRate) {
                refuse!(
                    "{} is not of the ground's motion, which alone can be fitted; \
                     pick its curve, and invert that",
                    record.title()
                );
            }
            spreads.warnings.extend_from_slice(record.warnings());
            for (letter, part) in
                of_the_blows(sorting::every_component(record)?, &mut spreads.warnings)
            {
                if spreads.blows.len() == MOST_SHOTS {
                    refuse!(
                        "at most {MOST_SHOTS} shots are fitted together; choose with {}",
                        Setting::Shots
                    );
                }
                spreads.add(&part, letter, wave, options)?;
            }
        }

        if spreads.lines.is_empty() {
            refuse!(
                "no surface wave stands above the noise, so there is nothing to fit; look at the \
                 record with {}, and check that the offsets ({}) grow away from the source",
                Setting::Plot,
                Setting::Offsets
            );
        }
        spreads.thin();
        Ok(spreads)
    }

    fn add(
        &mut self,
        part: &sorting::Part<'_>,
        letter: Option<char>,
        wave: WaveType,
        options: &MaswOptions,
    ) -> Result<()> {
        let (component, survey) = match letter {
            None if wave == WaveType::Love => (None, Survey::Transverse),
            None => (None, Survey::Vertical),
            Some('Z') => (Some(Component::Z), Survey::Vertical),
            Some('R') => (Some(Component::R), Survey::Radial),
            Some('T') => (Some(Component::T), Survey::Transverse),
            Some(other) => {
                self.warnings.push(format!(
                    "{} is left out, since component {other} is not along or across the line; \
                     {} turns two horizontals to R or T",
                    part.section.title,
                    Setting::Component
                ));
                return Ok(());
            }
        };

        let shot = polarity::mended_shot(part, options, &mut self.warnings)?;
        let shot = unclipped(shot, &mut self.warnings);
        let mut blow = Blow { shot, component, survey, air: None };
        let picks = masw::ridges(std::slice::from_ref(&blow.shot), blow.wave(), options)?;
        let ridges = picks.within(SURFACE_WAVES);
        if ridges.is_empty() {
            let title = &blow.shot.title;
            self.warnings
                .push(format!("{title} is left out, since no wave stands above its noise"));
            return Ok(());
        }

        self.warnings.extend(picks.air.map(|air| {
            format!(
                "{}: an air wave at {:.0} m/s is kept out of the fit",
                blow.shot.title, air.speed
            )
        }));
        blow.air = picks.air;
        self.slowest.extend(slowest_of(&ridges));
        self.ridges.extend(ridges);
        let lines = blow.shot.sides().into_iter().filter_map(|side| usable(&blow.shot, side));
        self.lines.extend(lines.map(|shot| Line { blow: self.blows.len(), shot }));
        self.blows.push(blow);
        Ok(())
    }

    /// The greatest offset, m.
    pub fn farthest(&self) -> f64 {
        extent(self.lines.iter().flat_map(|line| line.shot.offsets.last().copied())).1
    }

    /// About the vs of the soil: the middle velocity of the slowest ridges, m/s.
    pub fn soil(&self) -> f64 {
        median(self.slowest.iter().map(|pick| pick.velocity)).unwrap_or(f64::NAN)
    }

    /// Where a line lies, as in "30 m from the source of a.sgy".
    pub fn side_of(&self, line: usize) -> String {
        let Line { blow, shot } = &self.lines[line];
        let is_split = self.lines.iter().filter(|own| own.blow == *blow).count() > 1;
        let is_first = line == 0 || self.lines[line - 1].blow != *blow;
        let side = match (is_split, is_first) {
            (false, _) => "from",
            (true, true) => "ahead of",
            (true, false) => "behind",
        };
        let whose =
            if self.blows.len() > 1 { format!(" of {}", shot.title) } else { String::new() };
        format!("{side} the source{whose}")
    }

    /// Thins the lines that have more than their share of traces.
    fn thin(&mut self) {
        let most = (ALL_TRACES / self.lines.len().max(1)).clamp(LINE_TRACES.0, LINE_TRACES.1);
        for Line { shot, .. } in self.lines.iter_mut().filter(|line| line.shot.offsets.len() > most)
        {
            let spare = (shot.offsets.len() - most) as f64;
            let skipped = linspace(0.0, 1.0, most).map(|share| spare * share.powf(THINNING));
            let places = skipped.enumerate().map(|(kept, skipped)| kept + skipped.round() as usize);
            *shot = shot.part(&Vec::from_iter(places));
        }
    }
}

/// A vertical blow leaves T nearly at rest, and one across the line Z and R. So where one shot has
/// both kinds, a far weaker one is left out.
fn of_the_blows<'a>(parts: Vec<Lettered<'a>>, warnings: &mut Vec<String>) -> Vec<Lettered<'a>> {
    let describe =
        |(letter, part): &Lettered<'_>| (part.shot_number(), *letter == Some('T'), part.energy());
    let all: Vec<_> = parts.iter().map(describe).collect();

    let mut kept = Vec::new();
    for ((letter, part), &(shot, is_across, energy)) in parts.into_iter().zip(&all) {
        let mut rivals = all.iter().filter(|rival| rival.0 == shot && rival.1 != is_across);
        if rivals.all(|&(.., rival)| energy >= LEAST_ENERGY * rival) {
            kept.push((letter, part));
        } else if energy > 0.0 {
            let title = &part.section.title;
            warnings.push(format!("{title} is left out, since the blow was not in its direction"));
        }
    }
    kept
}

/// The slowest of these picks at each of their frequencies.
fn slowest_of(picks: &[CurvePoint]) -> Vec<CurvePoint> {
    let mut slowest = picks.to_vec();
    slowest.sort_by(|a, b| {
        a.frequency.total_cmp(&b.frequency).then(a.velocity.total_cmp(&b.velocity))
    });
    slowest.dedup_by_key(|pick| pick.frequency);
    slowest
}

fn usable(shot: &Shot, mut side: Vec<usize>) -> Option<Shot> {
    let farthest = shot.offsets[*side.last()?];
    side.retain(|&place| shot.offsets[place] >= NEAREST * farthest);
    (side.len() >= LEAST_TRACES).then(|| shot.part(&side))
}
