# Chains with several types of every kind of link, of which only the bonds and the angles act so far.
atom_style molecular
read_data twisted.data
velocity all create 0.5 12 loop geom
pair_style lj/cut 2.0
pair_coeff * * 0.5 0.9
bond_style harmonic
bond_coeff * 80 1.0
angle_style cosine/squared
angle_coeff * 9 105
dihedral_style zero
dihedral_coeff *
improper_style zero
improper_coeff *
timestep 0.002
neigh_modify every 1 delay 0 check yes
comm_modify cutoff 3.9
