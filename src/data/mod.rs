//! The nouns: gathers and their headers, models and curves.

pub mod band;
pub mod bounds;
pub mod channel;
pub mod corridor;
pub mod curve;
pub mod earthquake;
pub mod fit;
pub mod gather;
pub mod geometry;
pub mod header;
pub mod layer;
pub mod mechanism;
pub mod mode;
pub mod model;
pub mod motion;
pub mod numbering;
pub mod place;
pub mod section;
pub mod selection;
pub mod series;
pub mod site_class;
pub mod source;
pub mod spread;
pub mod station;
pub mod tile;
