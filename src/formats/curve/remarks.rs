//! What titles and comments say of the rows under them, as `gpdc`'s do of model, wave and mode.

use super::label::{Label, Labelled, wave_named};
use crate::data::curve::CurvePoint;
use crate::formats::text::{Heading, Line, quote};

/// A remark of more bytes than this is no label.
const LONGEST_REMARK: usize = 200;
/// The words by which a sentence may speak of another curve than the usual one.
const TELLING: &[&str] = &["love", "group", "higher", "overtone*"];

/// What the remarks have said so far.
#[derive(Default)]
pub struct Remarks {
    /// How many have begun.
    pub models: usize,
    /// It serves rows that do not say otherwise.
    pub label: Label,
    /// Sentences that mention a curve, but say more than can be understood.
    hints: Vec<(usize, String, Label)>,
}

/// Whether Geopsy or `gpdc` wrote this remark.
pub fn is_geopsys(remark: &Line<'_>) -> bool {
    let marks = ["dispersion mode(s)", "Begin curve log", "# Mode "];
    marks.iter().any(|mark| remark.text.contains(mark))
}

impl Remarks {
    pub fn read(&mut self, remark: Line<'_>) {
        if remark.text.len() > LONGEST_REMARK {
            return;
        }
        let lower = remark.text.to_lowercase();
        let words: Vec<&str> = lower.trim_start_matches('#').split_whitespace().collect();
        match words[..] {
            ["layered", "model", ..] => self.models += 1,
            [count, wave, "dispersion", ..] if count.parse::<usize>().is_ok() => {
                self.label.wave = wave_named(wave).or(self.label.wave);
            }
            _ => self.read_other(remark),
        }
    }

    fn read_other(&mut self, remark: Line<'_>) {
        let heading = Heading::new(remark.text.trim_start_matches(['#', '%', '!', '/']));
        if let Some(label) = Label::of(&heading.text) {
            // A new wave starts from its fundamental mode.
            if label.wave.is_some() && self.label.wave.is_some_and(|wave| Some(wave) != label.wave)
            {
                self.label.mode = None;
            }
            self.label = label.or(self.label);
            return;
        }

        let Labelled { label, .. } = Labelled::new(&heading);
        if heading.has(TELLING) || label.mode.is_some_and(|mode| mode > 0 && heading.has(&["mode"]))
        {
            self.hints.push((remark.number, quote(&heading.text), label));
        }
    }

    /// A warning, if a sentence spoke of a curve that is not among the `points`.
    pub fn unheeded(&self, points: &[CurvePoint]) -> Option<String> {
        let mut curves: Vec<Label> = points.iter().map(Label::from).collect();
        curves.sort_unstable();
        curves.dedup();

        let is_read = |hint: &Label| curves.iter().any(|&curve| hint.describes(curve));
        let (line, text, _) = self.hints.iter().find(|(.., hint)| !is_read(hint))?;
        let CurvePoint { wave, mode, kind, .. } = points.first()?;
        Some(format!(
            "line {line} ({text}) may speak of another curve, but the rows are taken as {} \
             velocities of {wave} mode {mode}; a heading such as love_group_velocity says \
             otherwise",
            kind.name()
        ))
    }
}
