"""The stage-structured hazard model of the St. Lawrence Estuary beluga (Tinker et al. 2024)."""
