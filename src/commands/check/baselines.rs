//! The baselines of a run's projects, which may share one.

use std::path::{Path, PathBuf};

use crate::baseline::{Baseline, Counts};
use crate::cli::CheckArgs;
use crate::error::Result;
use crate::project::Workload;
use crate::text::counted;
use crate::{files, terminal};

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
            let path = Baseline::locate(&project.config.root);
            let known = baselines.all.iter().position(|baseline| baseline.path == path);
            baselines.of_project.push(known.unwrap_or(baselines.all.len()));
            if known.is_none() {
                baselines.all.push(Baseline::load(path)?);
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
            arguments.files.roots().iter().filter(|_| walks_folders).map(files::absolute).collect();
        for mut baseline in self
            .all
            .into_iter()
            .filter(|baseline| arguments.write_baseline || baseline.path.exists())
        {
            baseline.drop_deleted(&walked);
            baseline.save()?;
            terminal::note(&format!(
                "{} now holds {}.",
                files::display(&baseline.path),
                counted(baseline.total(), "problem")
            ));
        }
        Ok(())
    }
}
