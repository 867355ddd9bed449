from thermou.app.gui.workspace import Workspace


class SurveyWorkspace(Workspace):
    def refresh(self) -> None:
        pass
