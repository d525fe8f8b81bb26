//! A card that fails on demand. `tests/suite/cards/driver.c` names its events.

use super::desk::Desk;
use super::fixtures::json;
use serde_json::json;
use std::path::Path;

/// The end of a fault that never ends.
pub const FOR_GOOD: u64 = 1 << 30;

/// The driver, in a folder of its own.
pub struct Card(Desk);

impl Card {
    pub fn new() -> Self {
        let desk = Desk::new();
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/suite/cards/driver.c");
        // It stays loaded, and so goes on counting, when the program makes a new instance.
        let flags = "-shared -fPIC -Wall -Werror -Wl,-z,nodelete";
        desk.succeeds(&format!("cc {flags} -o card.so '{}' -ldl", source.display()));

        let driver = json!({ "library_path": desk.path("card.so"), "api_version": "1.1.0" });
        let manifest = json!({ "file_format_version": "1.0.0", "ICD": driver });
        desk.write("card.json", manifest.to_string());
        Self(desk)
    }

    /// Variables that make it the only Vulkan driver, and leave it sound.
    pub fn sound(&self) -> String {
        let [manifest, counts] = ["card.json", "counts.json"].map(|name| self.0.path(name));
        // So that no run can pass on the counts of an earlier one.
        self.0.write("counts.json", "");
        format!("VK_ICD_FILENAMES={manifest:?} VK_DRIVER_FILES={manifest:?} CARD_COUNTS={counts:?}")
    }

    /// The same, where these occurrences of an event fail.
    pub fn failing(&self, event: &str, first: u64, last: u64) -> String {
        format!("{} CARD_FAULT='{event} {first} {last}'", self.sound())
    }

    /// How often an event occurred in the last run. It panics if that did not use the driver.
    pub fn count(&self, event: &str) -> u64 {
        json(&self.0.path("counts.json"))[event].as_u64().unwrap()
    }
}
