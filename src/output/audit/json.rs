//! The audit for tools.

use serde_json::{Value as Json, json};

use super::{Audit, Coverage, Status, Swatch};

fn coverage(counts: &Coverage) -> Json {
    Status::ALL.iter().map(|status| status.names().0).zip(*counts).collect()
}

pub fn render(audit: &Audit) -> Json {
    let color = |swatch: &Swatch| {
        json!({
            "color": swatch.color.to_string(),
            "count": swatch.uses.len(),
            "family": swatch.color.family(),
            "tokens": audit.tokens_with(swatch.color),
            "spellings": Json::from_iter(swatch.tally(|_, usage| &usage.spelling)),
            "roles": Json::from_iter(swatch.roles()),
            "files": Json::from_iter(swatch.tally(|file, _| &file.path)),
        })
    };
    let cluster = |members: &Vec<usize>| {
        let colors: Json =
            members.iter().map(|&index| audit.swatches[index].color.to_string()).collect();
        json!({ "description": audit.describe(members), "colors": colors })
    };
    json!({
        "broken": super::broken::json(audit),
        "files": audit.files.len(),
        "literals": audit.literal_count(),
        "coverage": coverage(&audit.coverage()),
        "folders": audit.coverage_by_folder().iter().map(|(folder, counts)| (*folder, coverage(counts))).collect::<Json>(),
        "colors": audit.swatches.iter().map(color).collect::<Json>(),
        "clusters": audit.clusters.iter().map(cluster).collect::<Json>(),
        "unusedTokens": audit.unused_tokens().iter().map(|token| &*token.name).collect::<Json>(),
    })
}
