//! A calibration under way: the question at hand, and the answers to step back through.

use std::sync::Arc;

use brazier_core::FrameSize;
use brazier_link::{Answer, Findings, Guide, GuideQuestion};
use brazier_protocol::{BoardSetting, Wiring};

use crate::picture::PanelImage;
use crate::state::panel_options::PanelOptions;

pub struct CalibrationRun {
    pub guide: Guide,
    earlier: Vec<Guide>,
    /// What the doctor found, which the first question offers.
    offered: Option<Wiring>,
    /// `None` once the last one is answered.
    pub question: Option<GuideQuestion>,
    /// The picture of each of its answers, where one helps.
    pub sketches: Vec<Option<Arc<PanelImage>>>,
    /// What to go back to if the user cancels.
    pub before: PanelOptions,
}

impl CalibrationRun {
    /// `known` are the settings that the board's firmware has.
    pub fn new(before: PanelOptions, known: &[BoardSetting], findings: Findings) -> Self {
        let mut run = Self {
            guide: Guide::new(before.driver, before.setup)
                .for_firmware(known)
                .with_findings(findings),
            earlier: Vec::new(),
            offered: findings.wiring,
            question: None,
            sketches: Vec::new(),
            before,
        };
        run.put_question();
        run
    }

    pub fn answer(&mut self, answer: &Answer) {
        self.earlier.push(self.guide);
        self.guide.answer(answer);
        self.put_question();
    }

    /// The wiring that is on offer, or else the one that the board drives now.
    pub fn wiring(&self) -> Wiring {
        let offered = self.offered.filter(|_| self.earlier.is_empty());
        offered.unwrap_or(self.guide.setup().wiring)
    }

    pub fn can_go_back(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn go_back(&mut self) {
        self.guide = self.earlier.pop().unwrap_or(self.guide);
        self.put_question();
    }

    fn put_question(&mut self) {
        self.question = self.guide.question();
        let answers = self.question.iter().flat_map(|question| &question.answers);
        self.sketches = answers.map(picture_of).collect();
    }
}

fn picture_of(answer: &Answer) -> Option<Arc<PanelImage>> {
    let sketch = answer.sketch()?;
    let size = FrameSize::new(sketch.width(), sketch.pixels().len() / sketch.width())?;
    Some(Arc::new(PanelImage::new(sketch.pixels(), size)))
}
