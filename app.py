"""The dashboard's entry point: `streamlit run app.py`."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import invitation

navigation.run_dashboard()
invitation.show()
