//! Reads Geopsy's `.target`: a tar archive of one file of XML, whose curves are slownesses in s/m.

use super::label::wave_named;
use super::series::from_factor;
use crate::base::error::{Error, Result, refuse};
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, HIGHEST_FREQUENCY, VelocityKind};
use crate::formats::table::listed;
use crate::formats::text::{self, quote};
use roxmltree::{Document, Node, ParsingOptions};
use std::io::{self, Read};
use std::ops::Range;

/// Where a tar archive has its mark, in bytes.
const TAR_MARK: Range<usize> = 257..262;
/// The archive's file.
const CONTENTS: &str = "contents.xml";
/// A point takes about 17 nodes, so this allows 100,000 of them, in a few hundred MB.
const MOST_NODES: u32 = 2_000_000;
/// A target's elements nest about six deep. The parser's stack grows with the depth.
const MOST_DEPTH: usize = 64;
/// What a point is called in version 2, and in version 3.
const POINTS: [&str; 2] = ["StatPoint", "RealStatisticalPoint"];

pub fn is_archive(bytes: &[u8]) -> bool {
    bytes.get(TAR_MARK) == Some(b"ustar") || bytes.starts_with(CONTENTS.as_bytes())
}

/// Whether this is the XML, unpacked.
pub fn recognizes(text: &str) -> bool {
    text.trim_start().starts_with('<') && text.contains("<ModalCurve")
}

/// The XML in the archive.
pub fn unpack(archive: &[u8]) -> Result<String> {
    let damaged = |cause: io::Error| {
        Error::input("this tar archive is cut short or damaged; save the target again")
            .caused_by(cause)
    };
    let Some(bytes) = contents(archive).map_err(damaged)? else {
        refuse!("this tar archive has no {CONTENTS}, so it is no Geopsy target; unpack it");
    };
    text::decode(&bytes)
}

fn contents(archive: &[u8]) -> io::Result<Option<Vec<u8>>> {
    for entry in tar::Archive::new(archive).entries()? {
        let entry = entry?;
        if entry.path()?.ends_with(CONTENTS) {
            // A sparse entry may claim any size.
            let size = entry.size();
            let mut bytes = Vec::new();
            entry.take(archive.len() as u64).read_to_end(&mut bytes)?;
            if bytes.len() as u64 != size {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            return Ok(Some(bytes));
        }
    }
    Ok(None)
}

pub fn parse(xml: &str, warnings: &mut Vec<String>) -> Result<Vec<CurvePoint>> {
    check_depth(xml)?;
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(xml.trim_start(), options).map_err(|cause| {
        Error::input(format!("the target's XML cannot be read: {}", quote(&cause.to_string())))
            .caused_by(cause)
    })?;

    let mut reading = Reading::default();
    for list in document.descendants().filter(|node| node.has_tag_name("TargetList")) {
        for target in list.children().filter(Node::is_element) {
            reading.read_target(target)?;
        }
    }

    let Reading { points, skipped, .. } = &reading;
    if points.is_empty() {
        let only = if skipped.is_empty() { "" } else { ", only " };
        refuse!("the target has no dispersion curve to read{only}{}", listed(skipped));
    }
    Ok(reading.finish(warnings))
}

/// Counts every tag that opens and is not closed at once, which errs on the deep side.
fn check_depth(xml: &str) -> Result<()> {
    let mut depth = 0usize;
    let mut rest = xml;
    while let Some((_, tag)) = rest.split_once('<') {
        let hidden = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((start, end)) = hidden.into_iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag[start.len()..].split_once(end).map_or("", |(_, after)| after);
            continue;
        }

        let inside = tag.split(['<', '>']).next().unwrap_or_default();
        let is_empty = inside.ends_with('/') && !inside.contains(['"', '\'']);
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + 1 };
        depth = depth.saturating_sub(usize::from(is_empty && !tag.starts_with('/')));
        if depth > MOST_DEPTH {
            refuse!("the XML nests over {MOST_DEPTH} deep, so it is no Geopsy target");
        }
        rest = tag;
    }
    Ok(())
}

#[derive(Default)]
struct Reading {
    points: Vec<CurvePoint>,
    /// Targets and curves that are left out.
    skipped: Vec<String>,
    invalid_points: usize,
    has_weights: bool,
    warnings: Vec<String>,
}

impl Reading {
    fn read_target(&mut self, target: Node<'_, '_>) -> Result<()> {
        let tag = target.tag_name().name();
        let kind = target.attribute("type").unwrap_or(tag);
        if !(kind == "dispersion" || tag == "DispersionTarget") {
            // Geopsy writes every kind of target, whether or not it holds anything.
            let holds_data = target.descendants().any(|node| {
                child_text(node, "mean").is_some() && child_text(node, "valid") != Some("false")
            });
            if holds_data || child_text(target, "selected") == Some("true") {
                self.skipped.push(format!("the target {}", quote(kind)));
            }
            return Ok(());
        }

        for curve in target.children().filter(|node| node.has_tag_name("ModalCurve")) {
            let name = quote(child_text(curve, "name").unwrap_or_default());
            if child_text(curve, "enabled") == Some("false") {
                self.skipped.push(format!("the disabled curve {name}"));
            } else {
                self.read_curve(curve, &name).map_err(|error| error.at(format!("curve {name}")))?;
            }
        }
        Ok(())
    }

    fn read_curve(&mut self, curve: Node<'_, '_>, name: &str) -> Result<()> {
        let mut modes = curve.children().filter(|node| node.has_tag_name("Mode"));
        let first = modes.next();
        let template = first.map(template).transpose()?.unwrap_or_default();
        if first.is_none() || modes.next().is_some() {
            self.warnings.push(format!(
                "the curve {name} does not name one mode, and is taken as {} mode {}",
                template.wave, template.mode
            ));
        }

        for node in curve.children().filter(|node| POINTS.contains(&node.tag_name().name())) {
            if matches!(child_text(node, "valid"), Some("false" | "0")) {
                self.invalid_points += 1;
                continue;
            }
            self.has_weights |= number(node, "weight")?.is_some_and(|weight| weight != 1.0);
            self.points.push(point(node, template)?);
        }
        Ok(())
    }

    fn finish(self, warnings: &mut Vec<String>) -> Vec<CurvePoint> {
        let Self { points, mut skipped, invalid_points, has_weights, warnings: own } = self;
        if invalid_points > 0 {
            skipped.push(format!("the points that are marked invalid ({invalid_points})"));
        }
        if has_weights {
            skipped.push("the points' weights".into());
        }

        warnings.extend(own);
        if !skipped.is_empty() {
            warnings.push(format!("reading leaves out {}", listed(&skipped)));
        }
        points
    }
}

/// A point with the wave, the mode and the kind that a `Mode` gives.
fn template(mode: Node<'_, '_>) -> Result<CurvePoint> {
    let polarization = child_text(mode, "polarization").or(child_text(mode, "polarisation"));
    let polarization = polarization.unwrap_or("Rayleigh");
    let Some(wave) = wave_named(&polarization.to_lowercase()) else {
        refuse!("the polarization {} is neither Rayleigh nor Love", quote(polarization));
    };

    let slowness = child_text(mode, "slowness").unwrap_or("Phase");
    let kind = match slowness.to_lowercase().as_str() {
        "phase" => VelocityKind::Phase,
        "group" => VelocityKind::Group,
        _ => refuse!("the slowness {} is neither Phase nor Group", quote(slowness)),
    };

    let Ok(mode) = child_text(mode, "index").unwrap_or("0").parse() else {
        refuse!("a mode's index is a whole number, 0 for the fundamental");
    };
    Ok(CurvePoint { wave, mode, kind, ..CurvePoint::default() })
}

fn point(node: Node<'_, '_>, template: CurvePoint) -> Result<CurvePoint> {
    let (Some(frequency), Some(slowness)) = (number(node, "x")?, number(node, "mean")?) else {
        refuse!("a point needs its frequency, <x>, and its slowness, <mean>");
    };
    if !(0.0..=HIGHEST_FREQUENCY).contains(&frequency) {
        refuse!("a point's frequency must be from 0 to {HIGHEST_FREQUENCY:e} Hz");
    }
    let velocity = Units::Metres.checked_velocity(slowness.recip())?;

    // Writers differ on whether it is a factor or in s/m, but no slowness is uncertain by 1 s/m.
    let spread = number(node, "stddev")?.unwrap_or(0.0);
    let relative = if spread >= 1.0 { from_factor(spread) } else { spread / slowness };
    if relative < 0.0 {
        refuse!("an uncertainty cannot be negative");
    }
    let deviation = (relative > 0.0).then_some(relative * velocity);
    Ok(CurvePoint { frequency, velocity, deviation, ..template })
}

fn child_text<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    node.children().find(|child| child.has_tag_name(tag))?.text().map(str::trim)
}

fn number(node: Node<'_, '_>, tag: &str) -> Result<Option<f64>> {
    let Some(text) = child_text(node, tag) else { return Ok(None) };
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(Some(number)),
        _ => refuse!("{} in <{tag}> is not a finite number", quote(text)),
    }
}
