//! The baselines of a run's projects, which may share one.

use std::path::{Path, PathBuf};

use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::counted;
use crate::front::cli::CheckArgs;
use crate::loading;
use crate::loading::project::Workload;
use crate::output::baseline::{Baseline, Counts};
use crate::platform::{files, terminal};

#[derive(Clone, Default)]
pub struct Baselines {
    all: Vec<Baseline>,
    /// For each project, its place in `all`.
    of_project: Vec<usize>,
}

impl Baselines {
    pub fn load(workload: &Workload, arguments: &CheckArgs) -> Result<Self> {
        let mut baselines = Self::default();
        for project in
            workload.projects.iter().filter(|_| !arguments.no_baseline && !arguments.diff)
        {
            let path = loading::baseline::locate(&project.config.root);
            let known = baselines.all.iter().position(|baseline| baseline.path == path);
            baselines.of_project.push(known.unwrap_or(baselines.all.len()));
            if known.is_none() {
                baselines.all.push(loading::baseline::load(path)?);
            }
        }
        Ok(baselines)
    }

    pub fn known_in(&self, file: &Path, project: usize) -> Option<&Counts> {
        self.all[*self.of_project.get(project)?].of_file(file)
    }

    /// A copy to change, if the run writes or prunes baselines.
    pub fn for_update(&self, arguments: &CheckArgs) -> Option<Self> {
        (arguments.write_baseline || arguments.prune_baseline).then(|| self.clone())
    }

    pub fn update(&mut self, file: &Path, project: usize, counts: Counts, arguments: &CheckArgs) {
        let baseline = &mut self.all[self.of_project[project]];
        if arguments.write_baseline {
            baseline.record(file, counts)
        } else {
            baseline.prune(file, &counts)
        }
    }

    pub fn save(self, arguments: &CheckArgs) -> Result<()> {
        let walks_folders = !arguments.staged && arguments.since.is_none();
        let walked: Vec<PathBuf> =
            arguments.files.roots().iter().filter(|_| walks_folders).map(paths::absolute).collect();
        for mut baseline in self
            .all
            .into_iter()
            .filter(|baseline| arguments.write_baseline || baseline.path.exists())
        {
            baseline.drop_deleted(&walked, Path::exists);
            files::save(&baseline.path, baseline.to_text().as_bytes())?;
            terminal::note(&format!(
                "{} now holds {}.",
                paths::display(&baseline.path),
                counted(baseline.total(), "problem")
            ));
        }
        Ok(())
    }
}
