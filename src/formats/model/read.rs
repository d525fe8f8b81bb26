//! Layered models: plain or named columns, CPS's model96, Geopsy's, MASWavesPy's and TauP's.

use crate::base::error::{Error, Result, refuse};
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::{MOST_LAYERS, Model};
use crate::formats::text::{self, Heading, Row, Table};
use std::path::Path;

const THICKNESS: &[&str] = &["h", "thick*", "thk", "dz"];
const DEPTH: &[&str] = &["z", "depth*", "top"];
const VP: &[&str] = &["vp", "alpha", "pvel*"];
const VS: &[&str] = &["vs", "beta", "svel*", "shear"];
const DENSITY: &[&str] = &["rho", "dens*", "dn", "ρ"];
const POISSON: &[&str] = &["nu", "poisson*", "ν"];
/// A gradient is cut into layers no thicker than this (m) plus this fraction of their depth.
const GRADIENT_STEP: (f64, f64) = (10e3, 0.04);

/// Reads a layered model.
///
/// The format is recognized by content. `units` applies to a file that states none. Of several
/// models in one file, the first is read.
///
/// ```
/// use wavetrain::{Units, read_model};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("crust.txt");
/// std::fs::write(&path, "30 6.1 3.5 2.75\n0 8.0 4.5 3.3\n")?;
/// assert_eq!(read_model(&path, Units::Kilometres)?.layers()[1].vs, 4500.0);
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read or its columns cannot be told; and as for [`Model::new`], with the
/// line in place of the row.
pub fn read_model(path: impl AsRef<Path>, units: Units) -> Result<Model> {
    let path = path.as_ref();
    parse(&text::read(path, text::SMALL_FILE)?, units).map_err(|error| error.at(path.display()))
}

fn is_heading(heading: &Heading) -> bool {
    heading.has(&[THICKNESS, DEPTH, VP, VS, DENSITY].concat())
}

pub fn parse(text: &str, units: Units) -> Result<Model> {
    let lines = || (1..).zip(text.lines());
    let mut content =
        lines().filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    let first = content.next().map_or("", |line| line.1.trim());
    if first.to_uppercase().starts_with("MODEL.")
        || (first.eq_ignore_ascii_case("model") && text.contains("ISOTROPIC"))
    {
        return model96(text);
    }
    if let Ok(count) = first.trim_end_matches([',', ';']).parse::<usize>() {
        // Geopsy: a count of layers, then SI rows.
        let table = Table::from_lines(content.take(count.min(MOST_LAYERS + 1)), is_heading)?;
        if table.rows().len() != count {
            refuse!("the first line promises {count} layers, but {} follow", table.rows().len());
        }
        return columns(&table, Units::Metres);
    }
    // TauP's .nd names its discontinuities on lines of their own.
    let is_label = |line: &str| {
        ["mantle", "moho", "outer-core", "cmb", "inner-core", "icocb", "iocb"]
            .contains(&line.trim().to_lowercase().as_str())
    };
    let table = Table::from_lines(lines().filter(|line| !is_label(line.1)), is_heading)?;
    let depths: Vec<f64> = table.rows().map_while(|row| row.number(0).ok()).collect();
    let has_nodes = depths.len() == table.rows().len()
        && depths[0] == 0.0
        && depths.is_sorted()
        && depths.windows(2).any(|pair| pair[0] == pair[1] && pair[0] > 0.0);
    let reaches_core = table.rows().skip(1).any(|row| row.number(2).is_ok_and(|vs| vs == 0.0))
        && depths.last() > Some(&2800.0);
    let in_km = table.rows().all(|row| row.number(1).is_ok_and(|vp| vp < 20.0));
    match (has_nodes, table.headings.iter().any(is_heading)) {
        (true, false) if in_km && (reaches_core || text.lines().any(is_label)) => {
            nodes(&table, Units::Kilometres)?.on_sphere()
        }
        (true, false) => nodes(&table, units),
        _ => columns(&table, units),
    }
}

fn checked(layers: Vec<(usize, Layer)>, units: Units) -> Result<Model> {
    let place = |row: usize| format!("line {} (row {})", layers[row].0, row + 1);
    Model::checked(layers.iter().map(|each| each.1).collect(), units, place)
}

/// A row of `thickness vp vs density [qp qs]`.
fn positional(row: &Row<'_>, units: Units, is_last: bool) -> Result<Layer> {
    if ![4, 6].contains(&row.fields.len()) {
        return Err(row.fault(format!("a layer is thickness, vp, vs and density, then perhaps qp and qs: 4 or 6 columns, not {}", row.fields.len())));
    }
    let number = |column| {
        if column == 0 && is_last { Ok(last_thickness(row, 0)) } else { row.number(column) }
    };
    Ok(Layer::from_row(&(0..row.fields.len()).map(number).collect::<Result<Vec<_>>>()?, units))
}

/// The half-space's thickness may be written as anything, such as `inf`.
fn last_thickness(row: &Row<'_>, column: usize) -> f64 {
    row.number(column).unwrap_or(0.0)
}

fn columns(table: &Table<'_>, units: Units) -> Result<Model> {
    let last = table.rows().len() - 1;
    let named =
        table.headings.iter().any(is_heading).then(|| Named::find(table, units)).transpose()?;
    let layer = |(index, row): (usize, Row<'_>)| {
        let layer = named.as_ref().map_or_else(
            || positional(&row, units, index == last),
            |named| named.layer(&row, index == last),
        );
        Ok((row.line, layer?))
    };
    let mut layers = table.rows().enumerate().map(layer).collect::<Result<Vec<_>>>()?;
    let first_column: Vec<f64> = layers.iter().map(|each| each.1.thickness).collect();
    let rises_from_zero = first_column[0] == 0.0 && first_column.is_sorted_by(|a, b| a < b);
    if named.as_ref().map_or(rises_from_zero, |named| named.is_depth) {
        if !rises_from_zero {
            refuse!("depths are those of the layers' tops, so they must start at 0 and rise");
        }
        layers
            .iter_mut()
            .zip(first_column.windows(2))
            .for_each(|(layer, pair)| layer.1.thickness = pair[1] - pair[0]);
    }
    checked(layers, named.map_or(units, |named| named.units))
}

/// Which column is which, each with its factor to SI.
struct Named {
    thickness: (usize, f64),
    is_depth: bool,
    vp: Option<(usize, f64)>,
    poisson: Option<usize>,
    vs: (usize, f64),
    density: (usize, f64),
    q: [Option<usize>; 2],
    units: Units,
}

impl Named {
    fn find(table: &Table<'_>, units: Units) -> Result<Self> {
        let column = |names: &[&str]| {
            table.column(|heading| heading.has(names) && !heading.has(&["q", "qp", "qs"]))
        };
        let wave = |letter: &'static str, names| {
            column(names)
                .or(table
                    .column(|heading| heading.starts(&[letter]) && heading.has(&["vel*", "wave"])))
        };
        let (thickness, vp, vs) = (column(THICKNESS), wave("p", VP), wave("s", VS));
        let (Some(first), Some(vs), Some(density), true) =
            (thickness.or(column(DEPTH)), vs, column(DENSITY), vp.or(column(POISSON)).is_some())
        else {
            refuse!(
                "the headings ({}) must name thickness or depth, vp or Poisson's ratio, vs and density",
                table.show_headings()
            );
        };
        // A column with no unit of its own follows the velocities.
        let units = match table.headings[vs].length_unit() {
            Some(1000.0) => Units::Kilometres,
            Some(1.0) => Units::Metres,
            _ => units,
        };
        let length =
            |column: usize| (column, table.headings[column].length_unit().unwrap_or(units.to_si()));
        let density_unit = match &table.headings[density] {
            heading if heading.has(&["kg"]) => 1.0,
            heading if heading.has(&["g", "gm", "t", "gcc", "mg"]) => 1000.0,
            heading if heading.has(&["lb", "pcf"]) => 16.018_463,
            _ => units.to_si(),
        };
        Ok(Self {
            thickness: length(first),
            is_depth: thickness.is_none(),
            vp: vp.map(length),
            poisson: column(POISSON),
            vs: length(vs),
            density: (density, density_unit),
            q: [["qp", "qa"], ["qs", "qb"]]
                .map(|names| table.column(|heading| heading.starts(&names))),
            units,
        })
    }

    fn layer(&self, row: &Row<'_>, is_last: bool) -> Result<Layer> {
        let value = |(column, unit): (usize, f64)| Ok::<_, Error>(row.number(column)? * unit);
        let optional =
            |column: Option<usize>| column.map_or(Ok(None), |column| row.optional(column));
        let vs = value(self.vs)?;
        let vp = match (optional(self.vp.map(|vp| vp.0))?.zip(self.vp), optional(self.poisson)?) {
            (Some((vp, (_, unit))), _) => vp * unit,
            (None, Some(ratio)) if ratio > -1.0 && ratio < 0.5 => {
                vs * ((1.0 - ratio) / (0.5 - ratio)).sqrt()
            }
            _ => return Err(row.fault("give vp, or a Poisson's ratio below 0.5")),
        };
        let thickness = if is_last && !self.is_depth {
            last_thickness(row, self.thickness.0)
        } else {
            value(self.thickness)?
        };
        let [qp, qs] = [optional(self.q[0])?, optional(self.q[1])?].map(Option::unwrap_or_default);
        Ok(Layer::from_row(&[thickness, vp, vs, value(self.density)?, qp, qs], Units::Metres))
    }
}

/// Twelve lines of header, then `H VP VS RHO QP QS …` in km.
fn model96(text: &str) -> Result<Model> {
    let lines: Vec<(usize, &str)> = (1..)
        .zip(text.lines())
        .skip_while(|line| !line.1.trim().to_uppercase().starts_with("MODEL"))
        .collect();
    let header =
        |index: usize| lines.get(index).map_or(String::new(), |line| line.1.trim().to_uppercase());
    let says = |word: &str| (2..8).any(|index| header(index).starts_with(word));
    if !says("ISOTROPIC") || !says("KGS") || says("VARIABLE") {
        refuse!(
            "a model96 file must say ISOTROPIC, KGS and CONSTANT VELOCITY in its header; other kinds are not supported"
        );
    }
    let headings = lines
        .iter()
        .position(|line| line.1.to_uppercase().contains("RHO") && line.0 > lines[0].0 + 1)
        .unwrap_or(11);
    let table = Table::from_lines(lines.iter().copied().skip(headings + 1), is_heading)?;
    let layer = |row: Row<'_>| {
        let mut values =
            [row.number(0)?.abs(), row.number(1)?, row.number(2)?, row.number(3)?, 0.0, 0.0];
        for column in [4, 5] {
            let q = row.optional(column)?.unwrap_or_default();
            values[column] = if q > 0.0 && q < 1.0 { q.recip() } else { q };
        }
        Ok((row.line, Layer::from_row(&values, Units::Kilometres)))
    };
    let model = checked(table.rows().map(layer).collect::<Result<_>>()?, Units::Kilometres)?;
    if says("SPHERICAL") { model.on_sphere() } else { Ok(model) }
}

/// Rows of `depth vp vs density [qp qs]` with straight lines between them, down to any fluid core.
fn nodes(table: &Table<'_>, units: Units) -> Result<Model> {
    let node = |row: Row<'_>| Ok((row.line, positional(&row, units, false)?));
    let mut nodes: Vec<(usize, Layer)> = table.rows().map(node).collect::<Result<_>>()?;
    let core = nodes.windows(2).position(|pair| !pair[0].1.is_fluid() && pair[1].1.is_fluid());
    nodes.truncate(core.map_or(nodes.len(), |last| last + 1));
    let mut layers = Vec::new();
    for pair in nodes.windows(2).filter(|pair| pair[0].1.thickness < pair[1].1.thickness) {
        let ((line, top), (_, bottom)) = (pair[0], pair[1]);
        let (span, uniform) =
            (bottom.thickness - top.thickness, Layer { thickness: top.thickness, ..bottom } == top);
        let step = GRADIENT_STEP.0 + GRADIENT_STEP.1 * top.thickness;
        // A shallow model's gradients need cutting too.
        let contrast = (bottom.slowest() / top.slowest()).ln().abs() / 0.02;
        let parts =
            if uniform { 1 } else { (span / step).max(contrast).ceil().clamp(1.0, 200.0) as usize };
        layers.extend((0..parts).map(|part| {
            let at = |value: fn(&Layer) -> f64| {
                value(&top) + (value(&bottom) - value(&top)) * (part as f64 + 0.5) / parts as f64
            };
            let layer =
                Layer::new(span / parts as f64, at(|l| l.vp), at(|l| l.vs), at(|l| l.density));
            (line, layer.with_q(at(|l| l.qp.recip()).recip(), at(|l| l.qs.recip()).recip()))
        }));
        if layers.len() > MOST_LAYERS {
            break;
        }
    }
    layers.extend(nodes.last());
    checked(layers, units)
}
