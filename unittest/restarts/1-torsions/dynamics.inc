fix slow slow brownian 1 3 gamma_t 50
fix fast fast gjf 1 1 0.4 5
