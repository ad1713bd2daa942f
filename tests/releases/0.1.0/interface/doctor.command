doctor --engine cpu
