//! What a user asks of a medium or of records, other than a synthetic section.

pub mod costs;
pub mod dispersion;
pub mod eigenfunctions;
pub mod incidence;
pub mod inversion;
pub mod masw;
mod model_changes;
pub mod overlay;
pub mod plot;
pub mod subject;
