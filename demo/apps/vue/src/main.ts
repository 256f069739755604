import { createApp, h } from 'vue';
import OwnView from './OwnView.vue';
import PhotoField from './PhotoField.vue';

createApp(() => [h(PhotoField), h(OwnView)]).mount('#app');
