"""What the Snakefile does before any job starts: refuse what is wrong, and take the lock."""

from workflow.launch.profiles import check_profile
from workflow.launch.start import check_system, lock, open_plan

__all__ = ["check_profile", "check_system", "lock", "open_plan"]
