# A chain of soft beads in a good solvent. Soft forces allow Brownian dynamics a long timestep.
atom_style      bond
read_data       ${name}.data
special_bonds   lj 1 1 1
pair_style      hat 1.25
pair_coeff      1 1 20.0
bond_style      harmonic
bond_coeff      1 2.5 0.0
