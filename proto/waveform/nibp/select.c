#include "proto/waveform/nibp/stages.h"

/* Hoare's selection. */
int nibp_select(int16_t *values, int count, int rank)
{
    int low = 0, high = count - 1;
    while (low < high) {
        int pivot = values[rank], left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left > right)
                break;
            int16_t swapped = values[left];
            values[left++] = values[right];
            values[right--] = swapped;
        }
        if (right < rank)
            low = left;
        if (rank < left)
            high = right;
    }
    return values[rank];
}
