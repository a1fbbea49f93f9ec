module consumer {
    requires dev.weft;
    requires dev.weft.viewmodel;
}
