"""Pick the best subset under limits: maximise a monotone submodular function under a matroid constraint."""

__version__ = "0.1.0"
