// Only for gpu/tests.rs: notes which ways each rule has gone.

var<private> outcomes: array<u32, HEADER - FIRST_WORD>;

fn probe(rule: u32, holds: bool) -> bool {
    outcomes[rule / 16] |= 1u << (2 * (rule % 16) + u32(holds));
    return holds;
}

fn write_outcomes() {
    for (var word = FIRST_WORD; word < HEADER; word++) {
        atomicOr(&counters[word], outcomes[word - FIRST_WORD]);
    }
}
