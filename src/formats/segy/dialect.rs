//! The two formats that share SEG-Y's trace header.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Segy,
    /// It has no file header, and other fields in the last sixty bytes of a trace's.
    Su,
}

impl Dialect {
    /// The name in messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Segy => "SEG-Y",
            Self::Su => "SU",
        }
    }

    /// The name in a record's summary.
    pub fn format(self) -> &'static str {
        match self {
            Self::Segy => "segy",
            Self::Su => "su",
        }
    }
}
