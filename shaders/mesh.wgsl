// What the stages of the complete wavefield share. Lengths are in the route's unit.
// The host declares BAND, the frequencies in a band. See src/synth/complete/mesh.rs.

struct Node {
    k: f32,
    // Its share of k dk.
    area: f32,
    // How far it lies into a tail.
    excess: f32,
    // The phase that one whole unit of distance adds.
    unit_phase: u32,
}

struct Band {
    // It has the first so many nodes, and then those of its tail.
    prefix: u32,
    tail_start: u32,
    nodes: u32,
    // Its first row in the table.
    table_start: u32,
}

// One order of one sensor.
struct Term {
    // The weights of the eight readings.
    low: vec4f,
    high: vec4f,
    sensor: u32,
    order: u32,
    unused: vec2u,
}

// Where a band's node lies in the list of all.
fn node_index(band: Band, place: u32) -> u32 {
    return select(band.tail_start + (place - band.prefix), place, place < band.prefix);
}

fn table_row(band: Band, term: u32, place: u32) -> u32 {
    return band.table_start + term * band.nodes + place;
}
