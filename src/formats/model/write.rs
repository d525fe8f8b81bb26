//! Writes layered models: as our own table, as CPS's model96, or for Geopsy.

use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::model::Model;
use crate::formats::output::{self, Written};
use std::path::Path;

/// The formats that a model is written in.
pub const EXTENSIONS: &[&str] = &["csv", "mod", "model"];

impl Model {
    /// Writes the model as `.csv` in `units`, as CPS's model96 (`.mod`), or for Geopsy (`.model`).
    /// [`read_model`](crate::read_model) reads all three. Only model96 can say that a model is
    /// spherical, and a warning says so.
    ///
    /// ```
    /// use wavetrain::{Layer, Model, Units, read_model};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("rock.mod");
    /// let rock = Model::new([Layer::new(0.0, 5000.0, 3000.0, 2600.0)])?;
    /// rock.write(&[&path], Units::Kilometres)?;
    /// assert_eq!(read_model(&path, Units::Metres)?, rock);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a path has another extension or cannot be written.
    pub fn write(&self, paths: &[impl AsRef<Path>], units: Units) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, &[EXTENSIONS], &[])?;
        let text = |extension: &str| Ok(to_text(self, extension, units).into_bytes());
        let mut written = output::write_all(&paths, text)?;
        written.warnings.extend(paths.iter().find_map(|path| sphere_caveat(self, path)));
        Ok(written)
    }

    /// [`Self::write`] for one path, in SI units.
    ///
    /// # Errors
    /// As for [`Self::write`]; and if the model is spherical and the format is not model96.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        if let Some(caveat) = sphere_caveat(self, path.as_ref()) {
            refuse!("{caveat}");
        }
        self.write(&[path], Units::Metres).map(drop)
    }
}

/// The model in the format of one of the [`EXTENSIONS`]. Only CSV is in `units`.
pub fn to_text(model: &Model, extension: &str, units: Units) -> String {
    match extension {
        "mod" => model96(model),
        "model" => geopsy(model),
        _ => to_csv(model, units),
    }
}

/// A warning, if the model would read as flat from this file.
pub fn sphere_caveat(model: &Model, path: &Path) -> Option<String> {
    (model.is_spherical() && output::extension(path) != "mod").then(|| {
        "only model96 (.mod) can say that a model is spherical; any other file reads as flat, \
         unless a scene has earth = \"sphere\""
            .into()
    })
}

fn model96(model: &Model) -> String {
    let earth = if model.is_spherical() { "SPHERICAL" } else { "FLAT" };
    let in_km = |radius: f64| tidy(radius / Units::Kilometres.to_si());
    let spare =
        model.other_radius().map_or("LINE08".into(), |it| format!("RADIUS {} KM", in_km(it)));
    let reference = tidy(model.reference_frequency().unwrap_or(1.0));
    let mut text = format!(
        "MODEL.01\nWritten by wavetrain\nISOTROPIC\nKGS\n{earth} EARTH\n1-D\n\
         CONSTANT VELOCITY\n{spare}\nLINE09\nLINE10\nLINE11\n\
         H(KM) VP(KM/S) VS(KM/S) RHO(GM/CC) QP QS ETAP ETAS FREFP FREFS\n"
    );
    for row in rows(model, Units::Kilometres, true) {
        // The zeros say that Q does not depend on frequency.
        text += &format!("{} 0 0 {reference} {reference}\n", row.join(" "));
    }
    text
}

fn geopsy(model: &Model) -> String {
    let mut text = format!("{}\n", model.layers().len());
    for row in rows(model, Units::Metres, model.is_lossy()) {
        text += &format!("{}\n", row.join(" "));
    }
    text
}

pub fn to_csv(model: &Model, units: Units) -> String {
    let length = units.length();
    let density = if units == Units::Metres { "kg_m3" } else { "g_cm3" };
    let q = if model.is_lossy() { ",qp,qs" } else { "" };
    let mut text = format!("thickness_{length},vp_{length}_s,vs_{length}_s,density_{density}{q}\n");
    for row in rows(model, units, model.is_lossy()) {
        text += &format!("{}\n", row.join(","));
    }
    text
}

/// Each layer's thickness, vp, vs and density, and `with_q` its qp and qs.
fn rows(model: &Model, units: Units, with_q: bool) -> impl Iterator<Item = Vec<String>> {
    model.layers().iter().map(move |layer| {
        let row = layer.to_row(units, with_q);
        row.into_iter().map(|value| tidy(value).to_string()).collect()
    })
}
