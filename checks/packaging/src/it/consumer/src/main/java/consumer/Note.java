package consumer;

import dev.weft.viewmodel.Published;
import dev.weft.viewmodel.ViewModel;

interface Note extends ViewModel {
    @Published
    String title();
}
